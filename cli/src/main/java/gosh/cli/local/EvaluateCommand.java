package gosh.cli.local;

import gosh.cli.console.ProgressPrinter;
import gosh.cli.console.Subcommand;
import gosh.cli.flags.MachineFlags;
import gosh.cli.flags.QuestionFlags;
import gosh.cli.flags.ReadFlags;
import gosh.cli.flags.TrainingFlags;
import gosh.engine.GoshException;
import gosh.engine.evaluate.Evaluation;
import gosh.engine.evaluate.Evaluator;
import gosh.engine.evaluate.Exam;
import gosh.engine.evaluate.Holdout;
import gosh.engine.evaluate.LabelFile;
import gosh.engine.evaluate.Labels;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.io.table.VertexColumn;
import gosh.engine.nearby.Question;
import gosh.engine.train.Pipeline;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.device.Device;
import gosh.kernels.parallel.Workers;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Holds out the latest edges or a random fifth, and tells how well they are predicted. */
@Command(
    description =
        "Holds out the latest edges or a random fifth, and tells how well they are predicted.")
public final class EvaluateCommand extends Subcommand {

  @Parameters(
      index = "0",
      paramLabel = "GRAPH",
      description = "A graph file, or - for standard input.")
  private Path input;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "Rows of vertex and class. Also tells how well the vectors predict these.")
  private @Nullable Path labelPath;

  @Option(
      names = "--vertex-column",
      paramLabel = "COLUMN",
      description = "The labels' column of vertices: a name, or a number from 1.")
  private String vertexColumn = "";

  @Option(names = "--class-column", paramLabel = "COLUMN", description = "Their column of classes.")
  private String classColumn = "";

  @Option(
      names = {"-k", "--k"},
      paramLabel = "N",
      description = "Also tells the recall and NDCG of N recommendations, beside baselines.")
  private @Nullable Integer k;

  @Option(names = "--json", description = "Prints the result as JSON.")
  private boolean json;

  @Option(
      names = "--holdout",
      paramLabel = "WHICH",
      description =
          "random, last for each vertex's last event, or the latest of a duration such as 7d.")
  private String holdout = "";

  @Option(
      names = "--test",
      paramLabel = "FILE",
      description = "In place of --holdout: your own test edges.")
  private @Nullable Path testPath;

  @Option(
      names = "--side",
      paramLabel = "SIDE",
      description = "left (the default), right or the name of its column: whom the lists are for.")
  private @Nullable String side;

  @Mixin private QuestionFlags question;
  @Mixin private ReadFlags reading;
  @Mixin private TrainingFlags training;
  @Mixin private MachineFlags machine;

  @Override
  public void run() {
    TrainingOptions options = training.toOptions();
    if (testPath != null && !holdout.isEmpty()) {
      throw new GoshException(GoshException.Kind.BAD_OPTION, "give either --holdout or --test");
    }
    long memory = machine.memoryLimit();
    Workers workers =
        new Workers(options.threads())
            .within(MachineFlags.space(memory, Path.of(System.getProperty("java.io.tmpdir"))));
    Evaluation evaluation;

    try (var _ = MachineFlags.watch(memory);
        Device device = machine.openDevice(err());
        LoadedGraph loaded = reading.read(input, workers);
        LoadedGraph test = testPath == null ? null : reading.readTest(testPath, loaded, workers);
        ProgressPrinter progress = new ProgressPrinter(err())) {
      err().println(loaded.report().summary());
      loaded.report().notices().forEach(this::notice);
      Labels labels = labelPath == null ? null : readLabels(labelPath, loaded, workers);
      Pipeline pipeline =
          new Pipeline(
              options,
              machine.resources(
                  device,
                  memory,
                  MachineFlags.heldIds(loaded.ids().bytes() + loaded.graph().bytes(), memory)),
              workers);
      Graph graph = loaded.graph();
      Exam exam =
          new Exam(
              test == null
                  ? Holdout.of(graph, holdout)
                  : Holdout.ofTest(graph, loaded.ids(), test.graph(), test.ids()),
              k,
              askingSide(loaded),
              Question.of(graph, question.relation, question.isInward(), question.repeats),
              labels);
      evaluation =
          Evaluator.evaluate(
              graph,
              exam,
              pipeline,
              progress,
              stage -> {
                progress.close();
                err().println(stage);
              });
    }
    if (json) {
      new EvaluationPrinter(out()).printJson(evaluation);
    } else {
      new EvaluationPrinter(out()).printText(evaluation);
    }
  }

  private Side askingSide(LoadedGraph graph) {
    if (side == null) {
      return question.isInward() ? Side.RIGHT : Side.LEFT;
    }
    Side named = VertexColumn.sideNamed(side, reading.optionsFor(graph).graphColumns);
    if (named == null || graph.graph().sides() == null) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION, "the graph has no side " + Problems.quote(side));
    }
    return named;
  }

  private Labels readLabels(Path file, LoadedGraph graph, Workers workers) {
    Notices notices = new Notices();
    try {
      return LabelFile.read(
          file,
          vertexColumn,
          classColumn,
          graph.ids(),
          reading.optionsFor(graph),
          notices,
          workers);
    } catch (GoshException e) {
      throw new GoshException(
          e.kind(), e.getMessage() + " (--vertex-column and --class-column choose the columns)", e);
    } finally {
      notices.all().forEach(this::notice);
    }
  }
}

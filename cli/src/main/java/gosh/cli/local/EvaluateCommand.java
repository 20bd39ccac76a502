package gosh.cli.local;

import gosh.cli.console.Json;
import gosh.cli.console.ProgressPrinter;
import gosh.cli.console.Subcommand;
import gosh.cli.flags.MachineFlags;
import gosh.cli.flags.ReadFlags;
import gosh.cli.flags.TrainingFlags;
import gosh.engine.GoshException;
import gosh.engine.evaluate.Evaluation;
import gosh.engine.evaluate.Evaluator;
import gosh.engine.evaluate.F1;
import gosh.engine.evaluate.LabelFile;
import gosh.engine.evaluate.Labels;
import gosh.engine.evaluate.RankingEvaluation;
import gosh.engine.evaluate.RankingEvaluator;
import gosh.engine.io.Notices;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.train.Pipeline;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.device.Device;
import gosh.kernels.parallel.Workers;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Holds out a fifth of the edges, and tells how well the vectors predict them. */
@Command(
    description = "Holds out a fifth of the edges, and tells how well the vectors predict them.")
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
      description = "Also tells the recall and NDCG of N recommendations, beside two baselines.")
  private @Nullable Integer k;

  @Option(names = "--json", description = "Prints the result as JSON.")
  private boolean json;

  @Mixin private ReadFlags reading;
  @Mixin private TrainingFlags training;
  @Mixin private MachineFlags machine;

  @Override
  public void run() {
    TrainingOptions options = training.toOptions();
    if (k != null) {
      RankingEvaluator.check(k);
    }
    long memory = machine.memoryLimit();
    Workers workers =
        new Workers(options.threads())
            .within(MachineFlags.space(memory, Path.of(System.getProperty("java.io.tmpdir"))));
    Evaluation evaluation;
    RankingEvaluation ranking = null;
    try (var _ = MachineFlags.watch(memory);
        Device device = machine.openDevice(err());
        LoadedGraph loaded = reading.read(input, workers);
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
      evaluation = Evaluator.evaluate(loaded.graph(), pipeline, labels, progress);
      if (k != null) {
        progress.close();
        err().println("recommending, which trains again and fits the link model");
        ranking = RankingEvaluator.evaluate(loaded.graph(), k, pipeline);
      }
    }
    print(evaluation, ranking);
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

  private void print(Evaluation result, @Nullable RankingEvaluation ranking) {
    Double twoHopAuc = result.twoHopAuc();
    F1 f1 = result.f1();
    if (json) {
      Json object =
          new Json()
              .put("auc", Json.round(result.auc(), 2))
              .put("two_hop_auc", twoHopAuc == null ? null : Json.round(twoHopAuc, 2));
      if (f1 != null) {
        object
            .put("micro_f1", Json.round(f1.micro(), 2))
            .put("macro_f1", Json.round(f1.macro(), 2))
            .put("fitted_labels", f1.fitted())
            .put("tested_labels", f1.tested());
      }
      if (ranking != null) {
        object.put("ranking", json(ranking));
      }
      out()
          .println(
              object.put("train_edges", result.trainEdges()).put("test_edges", result.testEdges()));
      return;
    }
    out().println("trained on " + result.trainEdges() + " edges, tested on " + result.testEdges());
    printRow("AUC", result.auc(), "against random non-edges");
    if (twoHopAuc != null) {
      printRow("two-hop AUC", twoHopAuc, "against non-edges two hops apart");
    }
    if (f1 != null) {
      printRow(
          "micro-F1",
          f1.micro(),
          "of the classes, fitted to " + f1.fitted() + " vertices and tested on " + f1.tested());
      printRow("macro-F1", f1.macro(), "of the classes, each counting alike");
    }
    if (ranking != null) {
      out()
          .printf(
              "%nthe first %s recommendations for %s vertices%n", ranking.k(), ranking.queries());
      out().printf("%-16s %6s %6s%n", "", "recall", "NDCG");
      printRow("Gosh", ranking.gosh());
      printRow("popularity", ranking.popularity());
      printRow("three-step walk", ranking.threeStepWalk());
    }
  }

  private static Json json(RankingEvaluation ranking) {
    return new Json()
        .put("k", ranking.k())
        .put("queries", ranking.queries())
        .put("gosh", json(ranking.gosh()))
        .put("popularity", json(ranking.popularity()))
        .put("three_step_walk", json(ranking.threeStepWalk()));
  }

  private static Json json(RankingEvaluation.Quality quality) {
    return new Json()
        .put("recall", Json.round(quality.recall(), 2))
        .put("ndcg", Json.round(quality.ndcg(), 2));
  }

  private void printRow(String name, RankingEvaluation.Quality quality) {
    out().printf(Locale.ROOT, "%-16s %6.2f %6.2f%n", name, quality.recall(), quality.ndcg());
  }

  private void printRow(String name, double percent, String meaning) {
    out().printf(Locale.ROOT, "%-12s %6.2f  %s%n", name, percent, meaning);
  }
}

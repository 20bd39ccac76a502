package gosh.server.cli;

import gosh.engine.evaluate.Evaluation;
import gosh.engine.evaluate.Evaluator;
import gosh.engine.evaluate.F1;
import gosh.engine.evaluate.Labels;
import gosh.engine.format.LoadedGraph;
import gosh.engine.train.Resources;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.device.Device;
import gosh.kernels.parallel.Workers;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Holds out a fifth of the edges, and tells how well the vectors predict them.")
final class EvaluateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "GRAPH", description = "A graph file, or - for standard input.")
  private Path input;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "Rows of vertex and class. Also tells how well the vectors predict these.")
  private @Nullable Path labelPath;

  @Option(names = "--json", description = "Prints the result as JSON.")
  private boolean json;

  @Mixin private ReadFlags reading;
  @Mixin private TrainingFlags training;
  @Mixin private MachineFlags machine;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    TrainingOptions options = training.toOptions();
    long memory = machine.memoryLimit();
    Workers workers = new Workers(options.threads());
    LabelFile labelFile = labelPath == null ? null : LabelFile.read(labelPath, workers, err);
    Evaluation evaluation;
    try (Device device = machine.openDevice(err);
        LoadedGraph loaded = reading.read(input, workers);
        ProgressPrinter progress = new ProgressPrinter(err)) {
      loaded.report().notices().forEach(err::println);
      Labels labels = labelFile == null ? null : labelFile.resolve(loaded.ids(), err);
      long held = loaded.ids().segment().byteSize() + loaded.graph().bytes();
      Path scratch = Path.of(System.getProperty("java.io.tmpdir"));
      Resources resources = machine.resources(device, memory, held, scratch);
      evaluation =
          Evaluator.evaluate(loaded.graph(), options, labels, resources, workers, progress);
    }
    print(evaluation, json, spec.commandLine().getOut());
    return 0;
  }

  private static void print(Evaluation result, boolean json, PrintWriter out) {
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
            .put("macro_f1", Json.round(f1.macro(), 2));
      }
      out.println(
          object.put("train_edges", result.trainEdges()).put("test_edges", result.testEdges()));
      return;
    }
    out.println("trained on " + result.trainEdges() + " edges, tested on " + result.testEdges());
    printRow(out, "AUC", result.auc(), "against random non-edges");
    if (twoHopAuc != null) {
      printRow(out, "two-hop AUC", twoHopAuc, "against non-edges two hops apart");
    }
    if (f1 != null) {
      printRow(out, "micro-F1", f1.micro(), "of the classes, over all vertices");
      printRow(out, "macro-F1", f1.macro(), "of the classes, each counting alike");
    }
  }

  private static void printRow(PrintWriter out, String name, double percent, String meaning) {
    out.printf(Locale.ROOT, "%-12s %6.2f  %s%n", name, percent, meaning);
  }
}

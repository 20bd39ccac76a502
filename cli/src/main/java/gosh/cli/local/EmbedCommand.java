package gosh.cli.local;

import gosh.cli.console.Json;
import gosh.cli.console.ProgressPrinter;
import gosh.cli.console.RunFields;
import gosh.cli.console.Subcommand;
import gosh.cli.flags.MachineFlags;
import gosh.cli.flags.ReadFlags;
import gosh.cli.flags.TrainingFlags;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.graph.Graph;
import gosh.engine.io.Problems;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.io.vectors.EmbeddingWriter;
import gosh.engine.train.Checkpoint;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Resources;
import gosh.engine.train.RunReport;
import gosh.engine.train.Trainer;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Embeds a graph, and writes one vector for each vertex. */
@Command(description = "Embeds a graph, and writes one vector for each vertex.")
public final class EmbedCommand extends Subcommand {

  @Parameters(
      index = "0",
      paramLabel = "GRAPH",
      description = "A graph file, or - for standard input.")
  private Path input;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      required = true,
      description = "The file to write. Its extension picks the format, such as .bin or .txt.")
  private Path output;

  @Option(names = "--json", description = "Prints the result as JSON.")
  private boolean json;

  @Mixin private TrainingFlags training;
  @Mixin private MachineFlags machine;
  @Mixin private ReadFlags reading;

  private final Json seconds = new Json();
  private final long started = System.nanoTime();
  private long lapStarted = started;
  private @Nullable RunReport report;

  @Override
  public void run() {
    TrainingOptions options = training.toOptions();
    EmbeddingWriter writer = EmbeddingWriter.to(output);
    InputGuard.check(writer, input, reading.features());
    long memory = machine.memoryLimit();
    Path folder = Objects.requireNonNull(output.toAbsolutePath().getParent());
    Workers workers = new Workers(options.threads()).within(MachineFlags.space(memory, folder));
    try (var _ = MachineFlags.watch(memory);
        Checkpoint checkpoint =
            new Checkpoint(
                output.resolveSibling(output.getFileName() + ".checkpoint"), this::notice);
        var _ = Interruption.closing(checkpoint);
        EmbedDevice device = new EmbedDevice(machine, options.dimension(), err());
        LoadedGraph loaded = reading.readEdges(input, workers)) {
      if (loaded.graph().edgeCount() == 0) {
        throw Problems.in(
            input.toString(),
            LoadedGraph.noEdges(loaded.report().loops(), loaded.report().notices()));
      }
      err().println(loaded.report().summary());
      loaded.report().notices().forEach(this::notice);
      writer.checkIds(loaded.ids()).notices(loaded.ids()).forEach(this::notice);
      writer.checkRoom(loaded.ids().size(), options.dimension());
      lap("read");
      Resources resources =
          machine.resources(
              device.await(), memory, MachineFlags.heldIds(loaded.ids().bytes(), memory));
      Json result = new Json();
      try (Matrix rows =
          train(loaded.graph(), new Pipeline(options, resources, workers), checkpoint, result)) {
        writer.write(rows, loaded.ids(), workers);
        lap("write");
      }
      report(loaded.graph(), options, result);
    }
  }

  private Matrix train(Graph graph, Pipeline pipeline, Checkpoint checkpoint, Json result) {
    TrainingOptions options = pipeline.options();
    try (Hierarchy hierarchy = pipeline.coarsen(graph);
        ProgressPrinter progress = new ProgressPrinter(err())) {
      lap("coarsen");
      Trainer trainer = pipeline.plan(hierarchy);
      int parts = trainer.estimate().parts();
      if (parts > 1) {
        err().println("the vectors do not fit at once: training in " + parts + " parts");
      }
      if (options.reproducible() && trainer.dependsOnMemory()) {
        err().println("memory is short: the same bytes need the same --memory");
      }
      result
          .put("vertices", graph.vertexCount())
          .put("edges", graph.edgeCount())
          .put("dimension", options.dimension())
          .put("preset", options.preset())
          .put("levels", hierarchy.depth())
          .put("samples", trainer.samples())
          .put("parts", parts)
          .put("device", trainer.device().description());
      Matrix rows = trainer.embed(progress, checkpoint);
      lap("train");
      report = trainer.report();
      return rows;
    }
  }

  private void report(Graph graph, TrainingOptions options, Json result) {
    if (json && report != null) {
      out()
          .println(
              result
                  .put("output", output)
                  .put("seconds", seconds)
                  .put("options", RunFields.options(report.options().settings()))
                  .put("run", report.levels().stream().map(RunFields::level).toList()));
    } else {
      double total = Json.round((double) (lapStarted - started) / 1e9, 1);
      String shape = graph.vertexCount() + " vectors of dimension " + options.dimension();
      out().println("wrote " + shape + " to " + output + " in " + total + " s");
    }
  }

  private void lap(String name) {
    long now = System.nanoTime();
    seconds.put(name, Json.round((double) (now - lapStarted) / 1e9, 3));
    lapStarted = now;
  }
}

package gosh.cli.local;

import gosh.cli.console.Json;
import gosh.cli.console.Subcommand;
import gosh.cli.flags.MachineFlags;
import gosh.cli.flags.ReadFlags;
import gosh.cli.flags.TrainingFlags;
import gosh.engine.ByteSizes;
import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.train.Estimate;
import gosh.engine.train.GraphSize;
import gosh.engine.train.Resources;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.device.Device;
import gosh.kernels.memory.HostMemory;
import gosh.kernels.parallel.Workers;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Tells how much memory and disk embed would need, for a graph or for bare counts. */
@Command(
    description =
        "Tells how much memory and disk embed would need, for a graph or for bare counts.")
public final class EstimateCommand extends Subcommand {

  @Parameters(index = "0", paramLabel = "GRAPH", arity = "0..1", description = "A graph file.")
  private @Nullable Path input;

  @Option(names = "--vertices", paramLabel = "N", description = "With --edges, instead of a file.")
  private @Nullable Long vertices;

  @Option(names = "--edges", paramLabel = "N", description = "An undirected edge counts once.")
  private @Nullable Long edges;

  @Option(names = "--json", description = "Prints the result as JSON.")
  private boolean json;

  @Mixin private TrainingFlags training;
  @Mixin private MachineFlags machine;
  @Mixin private ReadFlags reading;

  @Override
  public void run() {
    TrainingOptions options = training.toOptions();

    long memory = machine.memoryLimit();
    try (Device device = machine.openDevice(err())) {
      if (input != null && vertices == null && edges == null) {
        // The limit may be that of another machine, so only this one's binds the reading.
        long here = Math.max(memory, HostMemory.available());
        Path scratch = Path.of(System.getProperty("java.io.tmpdir"));
        Workers workers = new Workers(options.threads()).within(MachineFlags.space(here, scratch));
        try (LoadedGraph loaded = reading.readEdges(input, workers);
            Hierarchy hierarchy = Hierarchy.build(loaded.graph(), options.coarsening(), workers)) {
          err().println(loaded.report().summary());
          loaded.report().notices().forEach(this::notice);
          Resources resources =
              machine.resources(device, memory, MachineFlags.heldIds(loaded.ids().bytes(), memory));
          print(
              Estimate.of(hierarchy, options, resources),
              GraphSize.of(loaded.graph()),
              options,
              resources);
        }
      } else if (input == null && vertices != null && edges != null) {
        GraphSize size = reading.sizeOf(vertices, edges);
        Resources resources =
            machine.resources(device, memory, MachineFlags.heldIds(vertices * Long.BYTES, memory));
        print(Estimate.of(size, options, resources), size, options, resources);
      } else {
        throw new GoshException(Kind.BAD_OPTION, "give either a graph, or --vertices and --edges");
      }
    }
  }

  private void print(
      Estimate training, GraphSize size, TrainingOptions options, Resources resources) {
    long reading =
        Math.min(
            size.bytesToBuild(), Resources.room(resources.hostBytes(), resources.reservedBytes()));
    Estimate estimate = training.after(resources.reservedBytes() + reading);
    long disk = estimate.fileBytes() + size.vertices() * options.dimension() * Float.BYTES;
    if (json) {
      out()
          .println(
              new Json()
                  .put("host_bytes", estimate.hostBytes())
                  .put("host_limit_bytes", estimate.hostLimit())
                  .put("device_bytes", estimate.deviceBytes())
                  .put("scratch_bytes", estimate.fileBytes())
                  .put("disk_bytes", disk)
                  .put("parts", estimate.parts())
                  .put("fits", estimate.fits()));
      return;
    }
    String limit = ByteSizes.format(estimate.hostLimit());
    out().println("host memory    " + ByteSizes.format(estimate.hostBytes()) + " of " + limit);
    out().println("device memory  " + ByteSizes.format(estimate.deviceBytes()));
    out().println("scratch files  " + ByteSizes.format(estimate.fileBytes()));
    out().println("disk           " + ByteSizes.format(disk) + ", with a binary output");
    out().println("parts          " + estimate.parts());
    out().println("fits           " + (estimate.fits() ? "yes" : "no"));
  }
}

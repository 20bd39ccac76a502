package gosh.bench.reading;

import gosh.engine.io.ReadOptions;
import gosh.engine.io.graph.GraphReader;
import gosh.engine.io.graph.LoadedGraph;
import gosh.kernels.parallel.Workers;
import java.nio.file.Path;

/**
 * Prints the seconds that a new JVM takes from a file to a graph, compilation included. A second
 * argument names the weights.
 */
public final class ReadOnce {
  private ReadOnce() {}

  public static void main(String[] args) {
    long start = System.nanoTime();
    Workers workers = new Workers(Runtime.getRuntime().availableProcessors());
    try (LoadedGraph _ =
        GraphReader.read(
            Path.of(args[0]),
            ReadOptions.DEFAULTS.with(ReadOptions.WEIGHT_COLUMN, args.length > 1 ? args[1] : ""),
            workers)) {
      System.out.println((double) (System.nanoTime() - start) / 1e9);
    }
  }
}

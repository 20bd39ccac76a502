package gosh.cli.flags;

import gosh.cli.console.TextLines;
import gosh.client.GraphSource;
import gosh.engine.GoshException;
import gosh.engine.io.ReadLimits;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.features.FeatureReader;
import gosh.engine.io.graph.GraphReader;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.train.GraphSize;
import gosh.kernels.parallel.Workers;
import gosh.server.wire.OptionMessages;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags that say how to read a graph. */
@Command
public final class ReadFlags extends OptionFlags {
  @Option(
      names = "--features",
      paramLabel = "FILE",
      description =
          "What is known about the vertices: rows of a vertex, a token and perhaps a value; a table with a row for each vertex; or a file of vectors.")
  private @Nullable Path features;

  public ReadFlags() {
    super(ReadOptions.ALL);
  }

  public @Nullable Path features() {
    return features;
  }

  /** Returns the size of a graph of these counts, with the direction and weights asked for. */
  public GraphSize sizeOf(long vertices, long edges) {
    if (features != null) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION, "--features goes with a graph, not with bare counts");
    }
    ReadOptions options = new ReadOptions(settings());
    return new GraphSize(vertices, edges, options.directed, options.requiresWeights());
  }

  /** Reads a file, a folder, or for "-" standard input. The caller closes the result. */
  public LoadedGraph read(Path input, Workers workers) {
    ReadOptions options = new ReadOptions(settings());
    LoadedGraph graph =
        TextLines.isStandardInput(input)
            ? GraphReader.read(System.in, "standard input", options, workers)
            : GraphReader.read(input, options, workers);
    if (features == null) {
      return graph;
    }
    try (FeatureReader reader = new FeatureReader(graph, ReadLimits.NONE, workers)) {
      reader.read(features);
      return reader.finish();
    }
  }

  /** Returns the same for a server to read. */
  public GraphSource source(@Nullable Path input) {
    GraphSource edges =
        input == null
            ? GraphSource.links(List.of())
            : TextLines.isStandardInput(input)
                ? GraphSource.stream(System.in, "standard input")
                : GraphSource.file(input);
    GraphSource source = features == null ? edges : edges.withFeatures(features);
    return source.withOptions(
        OptionMessages.write(settings(), ReadOptions.ALL, gosh.v1.ReadOptions.newBuilder())
            .build());
  }
}

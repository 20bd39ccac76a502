package gosh.cli.flags;

import gosh.cli.console.FileArguments;
import gosh.client.GraphSource;
import gosh.engine.GoshException;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.features.FeatureReader;
import gosh.engine.io.graph.GraphReader;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.train.GraphSize;
import gosh.kernels.parallel.Workers;
import gosh.server.wire.OptionMessages;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags that say how to read a graph. */
@Command
public final class ReadFlags extends OptionFlags {
  @Option(
      names = "--features",
      paramLabel = "[SIDE=]FILE",
      description =
          "What is known about the vertices: rows of a vertex, a token and perhaps a value; a table with a row for each vertex; or a file of vectors. Repeat it for more, as in left=users.csv and right=items.csv.")
  private List<String> features = new ArrayList<>();

  private record FeatureFile(String side, Path path) {
    static FeatureFile of(String argument) {
      String[] parts = argument.split("=", 2);
      return parts.length < 2 || parts[0].contains("/") || Files.exists(Path.of(argument))
          ? new FeatureFile("", Path.of(argument))
          : new FeatureFile(parts[0], Path.of(parts[1]));
    }
  }

  public ReadFlags() {
    super(ReadOptions.ALL);
  }

  /** Returns whether any of these flags was given. */
  public boolean isGiven() {
    return !features.isEmpty()
        || ReadOptions.ALL.stream().anyMatch(option -> settings().given(option) != null);
  }

  public List<Path> features() {
    return featureFiles().stream().map(FeatureFile::path).toList();
  }

  /** Returns the options for a table that comes with a graph, such as its labels. */
  public ReadOptions optionsFor(LoadedGraph graph) {
    return new ReadOptions(settings())
        .forColumns(graph.report().sourceColumn(), graph.report().targetColumn());
  }

  /** Returns the size of a graph of these counts, with the direction and weights asked for. */
  public GraphSize sizeOf(long vertices, long edges) {
    if (!features.isEmpty()) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION, "--features goes with a graph, not with bare counts");
    }
    ReadOptions options = new ReadOptions(settings());
    return new GraphSize(
        vertices, edges, Boolean.TRUE.equals(options.directed), options.requiresWeights());
  }

  /** Reads a file, a folder, or for "-" standard input. The caller closes the result. */
  public LoadedGraph read(Path input, Workers workers) {
    return read(input, new ReadOptions(settings()), workers);
  }

  /** Likewise, for vectors alone, which depend on neither times nor relations. */
  public LoadedGraph readEdges(Path input, Workers workers) {
    return read(input, new ReadOptions(settings()).withoutEvents(true, true), workers);
  }

  /**
   * Reads the test edges of a graph that has been read. Its columns are found by the names that the
   * graph's had.
   */
  public LoadedGraph readTest(Path input, LoadedGraph graph, Workers workers) {
    return GraphReader.read(
        input, optionsFor(graph).forAdditionsTo(graph.graph(), graph.ids()), workers);
  }

  private LoadedGraph read(Path input, ReadOptions options, Workers workers) {
    LoadedGraph graph =
        FileArguments.isStandardInput(input)
            ? GraphReader.read(System.in, "standard input", options, workers)
            : GraphReader.read(input, options, workers);
    if (features.isEmpty()) {
      return graph;
    }
    try (FeatureReader reader = new FeatureReader(graph, options, workers)) {
      for (FeatureFile file : featureFiles()) {
        reader.begin(file.side);
        reader.read(file.path);
      }
      return reader.finish();
    }
  }

  /** Returns the same for a server to read. */
  public GraphSource source(@Nullable Path input) {
    GraphSource source =
        input == null
            ? GraphSource.links(List.of())
            : FileArguments.isStandardInput(input)
                ? GraphSource.stream(System.in, "standard input")
                : GraphSource.file(input);
    for (FeatureFile file : featureFiles()) {
      source = source.withFeatures(file.side, file.path);
    }
    return source.withOptions(
        OptionMessages.write(settings(), ReadOptions.ALL, gosh.v1.ReadOptions.newBuilder())
            .build());
  }

  private List<FeatureFile> featureFiles() {
    return features.stream().map(FeatureFile::of).toList();
  }
}

package gosh.cli.remote;

import gosh.cli.console.FileArguments;
import gosh.cli.console.Json;
import gosh.cli.console.Subcommand;
import gosh.client.GoshClient;
import gosh.client.GoshClientException;
import gosh.client.Link;
import gosh.client.RemoteEmbedding;
import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.io.Notices;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.SafeText;
import gosh.engine.io.table.IdLists;
import gosh.server.wire.ReadMessages;
import gosh.v1.Embedding;
import gosh.v1.Graph;
import gosh.v1.ReadReport;
import gosh.v1.Side;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that calls a server. */
abstract class RemoteCommand extends Subcommand {
  @Mixin private ServerFlags server;

  @Option(names = "--json", description = "Prints each result as one line of JSON.")
  boolean json;

  abstract void run(GoshClient client) throws IOException;

  @Override
  public final void run() {
    try {
      connectAndRun();
    } catch (IOException e) {
      throw FileArguments.fileError(e);
    } catch (GoshClientException e) {
      Status.Code code = e.code();
      String hint =
          switch (code) {
            case UNAVAILABLE -> " (does gosh serve run there, and do --tls and --tls-ca suit it?)";
            case UNAUTHENTICATED -> " or give --token-file";
            default -> "";
          };
      Kind kind = code == Status.Code.INVALID_ARGUMENT ? Kind.BAD_OPTION : Kind.UNSUPPORTED;
      throw new GoshException(kind, e.getMessage() + hint, e);
    }
  }

  void connectAndRun() throws IOException {
    try (GoshClient client = server.connect()) {
      run(client);
    }
  }

  /** Returns some ids, and then those in a file. With a side, its column is sought first. */
  final List<String> readIds(
      List<String> given, @Nullable Path file, RemoteEmbedding owner, Side side) {
    if (file == null) {
      return given;
    }
    Embedding graph = owner.description();
    ReadOptions options =
        side == Side.SIDE_RIGHT
            ? ReadOptions.DEFAULTS.forColumns(graph.getTargetColumn(), graph.getSourceColumn())
            : columnsOf(owner);
    Notices notices = new Notices();
    List<String> read = IdLists.ids(FileArguments.source(file), options, notices);
    notices.all().forEach(this::notice);
    return Stream.concat(given.stream(), read.stream()).toList();
  }

  final List<Link> readPairs(@Nullable Path file, RemoteEmbedding owner) {
    Notices notices = new Notices();
    List<Link> pairs =
        file == null
            ? List.of()
            : IdLists.pairs(FileArguments.source(file), columnsOf(owner), notices, Link::new);
    notices.all().forEach(this::notice);
    return pairs;
  }

  /** Returns the side that a flag names, if any. */
  static Side sideOf(@Nullable String name, RemoteEmbedding owner) {
    try {
      return name == null ? Side.SIDE_UNSPECIFIED : owner.side(name);
    } catch (IllegalArgumentException e) {
      throw new GoshException(Kind.BAD_OPTION, String.valueOf(e.getMessage()), e);
    }
  }

  private static ReadOptions columnsOf(RemoteEmbedding owner) {
    return ReadOptions.DEFAULTS.forColumns(
        owner.description().getSourceColumn(), owner.description().getTargetColumn());
  }

  final void print(Json object, String line) {
    out().println(json ? object : line);
  }

  final void print(Graph graph) {
    ReadReport report = graph.getReport();
    Embedding.Builder names =
        ReadMessages.withColumns(
            Embedding.newBuilder().setSourceColumn("left").setTargetColumn("right"), graph);
    print(
        new Json()
            .put("name", graph.getName())
            .put("vertices", graph.getVertexCount())
            .put("edges", graph.getEdgeCount())
            .put("directed", graph.getDirected())
            .put("weighted", graph.getWeighted())
            .put("bipartite", report.getBipartite()),
        "%s\t%s vertices, %s edges%s%s%s"
            .formatted(
                graph.getName(),
                graph.getVertexCount(),
                graph.getEdgeCount(),
                graph.getDirected() ? ", directed" : "",
                graph.getWeighted() ? ", weighted" : "",
                report.getBipartite()
                    ? ", two-sided: %s %s and %s %s"
                        .formatted(
                            report.getLeftCount(),
                            SafeText.shown(names.getSourceColumn()),
                            report.getRightCount(),
                            SafeText.shown(names.getTargetColumn()))
                    : ""));
  }

  final void print(Embedding embedding) {
    print(fields(embedding), line(embedding));
  }

  static Json fields(Embedding embedding) {
    return new Json()
        .put("name", embedding.getName())
        .put("version", embedding.getVersion())
        .put("vertices", embedding.getVertexCount())
        .put("dimension", embedding.getDimension())
        .put("graph", embedding.getGraph().isEmpty() ? null : embedding.getGraph());
  }

  static String line(Embedding embedding) {
    String graph = embedding.getGraph();
    return "%s\t%s vectors of dimension %s, version %s, %s"
        .formatted(
            embedding.getName(),
            embedding.getVertexCount(),
            embedding.getDimension(),
            embedding.getVersion(),
            graph.isEmpty() ? "imported" : "of " + graph);
  }
}

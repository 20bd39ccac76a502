package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.cli.console.Subcommand;
import gosh.cli.console.TextLines;
import gosh.client.GoshClient;
import gosh.client.GoshClientException;
import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.v1.Embedding;
import gosh.v1.Graph;
import gosh.v1.ReadReport;
import io.grpc.Status;
import java.io.IOException;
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
    try (GoshClient client = server.connect()) {
      run(client);
    } catch (IOException e) {
      throw TextLines.fileError(e);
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

  final void print(Json object, String line) {
    out().println(json ? object : line);
  }

  final void print(Graph graph) {
    ReadReport report = graph.getReport();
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
                    ? ", two-sided: %s left and %s right"
                        .formatted(report.getLeftCount(), report.getRightCount())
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

package gosh.cli.remote;

import gosh.client.GoshClient;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteJob;
import gosh.engine.GoshException;
import gosh.v1.Side;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Removes vertices and edges from a server's embedding. */
@Command(description = "Removes vertices and edges from a server's embedding.")
public final class RemoveCommand extends JobCommand {
  @Parameters(index = "0", paramLabel = "EMBEDDING", description = "The embedding's name.")
  private String name;

  @Parameters(index = "1..*", paramLabel = "ID", description = "The vertices to remove.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "More vertices, one to a line, or - for standard input.")
  private @Nullable Path file;

  @Option(
      names = "--edges",
      paramLabel = "FILE",
      description = "The edges to remove, two ids to a line, or - for standard input.")
  private @Nullable Path edges;

  @Option(
      names = "--side",
      paramLabel = "SIDE",
      description =
          "left, right or the name of its column: whose ids the vertices are, if the two sides share ids.")
  private @Nullable String side;

  @Option(
      names = "--relation",
      paramLabel = "NAME",
      description = "With --edges alone: removes only the facts of this relation.")
  private @Nullable String relation;

  @Override
  RemoteJob<RemoteEmbedding> start(GoshClient client) {
    RemoteEmbedding embedding = client.embedding(name);
    Side named = sideOf(side, embedding);
    if (relation != null && (file != null || !ids.isEmpty())) {
      throw new GoshException(GoshException.Kind.BAD_OPTION, "--relation goes with --edges alone");
    }
    return relation != null
        ? embedding.removeFacts(readPairs(edges, embedding), relation)
        : embedding.remove(
            readIds(ids, file, embedding, named), named, readPairs(edges, embedding));
  }
}

package gosh.server.cli;

import gosh.client.Neighbor;
import gosh.client.RemoteEmbedding;
import java.util.List;

/** Asks a server for the likeliest links that do not exist yet. */
final class RecommendCommand extends RankingCommand {

  RecommendCommand(Console console) {
    super(console);
  }

  @Override
  List<List<Neighbor>> rank(RemoteEmbedding embedding, List<String> batch) {
    return embedding.recommend(batch, k.get());
  }
}

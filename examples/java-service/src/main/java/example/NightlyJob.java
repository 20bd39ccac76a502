package example;

import gosh.client.Change;
import gosh.client.GoshClient;
import gosh.client.GraphSource;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteGraph;
import gosh.client.Retraining;
import java.io.IOException;
import java.nio.file.Path;

/** Refreshes a served embedding from tonight's edges, and writes the vectors that have changed. */
public final class NightlyJob {
  /** A night that moves the vectors further than this is for a person to look at. */
  private static final double LEAST_MEAN_COSINE = 0.9;

  private NightlyJob() {}

  /**
   * Takes Gosh's HOST:PORT, the served name, the file of all edges, and the file for the changed
   * vectors.
   */
  public static void main(String[] args) throws IOException {
    if (args.length != 4) {
      System.err.println("usage: example.NightlyJob HOST:PORT EMBEDDING EDGES CHANGED_VECTORS");
      System.exit(2);
    }
    try (GoshClient client = GoshClient.connect(args[0])) {
      RemoteEmbedding live = client.embedding(args[1]);
      RemoteGraph tonight = client.upload(args[1] + "-tonight", GraphSource.file(Path.of(args[2])));
      RemoteEmbedding candidate =
          live.retrain(Retraining.into(args[1] + "-candidate").on(tonight)).await();
      double cosine = candidate.description().getMovement().getMeanCosine();
      if (cosine < LEAST_MEAN_COSINE) {
        throw new IllegalStateException("not promoted: the mean cosine is only " + cosine);
      }
      candidate.exportChanges(Path.of(args[3]), live, 0.01);
      candidate.changes(
          live,
          0.01,
          (change, id) -> {
            if (change == Change.REMOVED) {
              System.out.println("removed " + id);
            }
          });
      System.out.println(
          "serving version " + candidate.promote(args[1]).await().description().getVersion());
    }
  }
}

package gosh.server.catalog;

import gosh.engine.GoshException;
import gosh.server.wire.Names;
import gosh.v1.Edits;
import gosh.v1.Embedding;
import gosh.v1.EmbeddingOrBuilder;
import java.util.UUID;

/**
 * The name that an embedding is to be stored under. Edits exist nowhere but in embeddings, so it
 * does not take the place of one with edits that it lacks, unless that is asked for.
 *
 * <p>A <em>lineage</em> is the versions of one name that follow from one another by edits and
 * retraining. Each version counts the edits that it holds by the lineage that they were made in.
 */
public record Destination(String id, boolean replace) {
  /** Forgetting an older lineage can only make a replacement ask for {@code replace}. */
  private static final int REMEMBERED_LINEAGES = 16;

  /** Returns the destination {@code output}, or if that is empty the name in {@code source}. */
  public static Destination of(String output, Names kind, String source, boolean replace) {
    return new Destination(
        output.isEmpty() ? kind.reference(source).id() : Names.EMBEDDING.id(output), replace);
  }

  public String name() {
    return Names.EMBEDDING.name(id);
  }

  /** Starts to describe what is made of {@code source} without changing its graph. */
  public Embedding.Builder following(Embedding source) {
    Embedding.Builder next = source.toBuilder();
    return name().equals(source.getName())
        ? next
        : next.setLineageUid(UUID.randomUUID().toString()).clearKept();
  }

  /** Starts to describe {@code source} with one more edit. */
  public Embedding.Builder edited(Embedding source) {
    Embedding.Builder next = following(source).setEdited(true);
    int last = next.getEditsCount() - 1;
    if (last >= 0 && next.getEdits(last).getLineageUid().equals(next.getLineageUid())) {
      return next.setEdits(
          last, next.getEdits(last).toBuilder().setCount(next.getEdits(last).getCount() + 1));
    }
    next.addEdits(Edits.newBuilder().setLineageUid(next.getLineageUid()).setCount(1));
    return next.getEditsCount() > REMEMBERED_LINEAGES ? next.removeEdits(0) : next;
  }

  /**
   * Starts to describe {@code other} with the same edit that makes {@code edited} of {@code
   * source}.
   */
  public static Embedding.Builder sharing(
      Embedding other, Embedding source, EmbeddingOrBuilder edited) {
    Embedding.Builder next = other.toBuilder().setEdited(true);
    Edits last = edited.getEditsList().getLast();
    if (source.getEdited() && !holds(other, source.getEditsList().getLast())) {
      return next.getEditsCount() > 0
          ? next
          : next.addEdits(Edits.newBuilder().setLineageUid(other.getLineageUid()).setCount(1));
    }
    // Its own edits stay last, unless the edited one has seen them.
    boolean ahead = other.getEdited() && !holds(edited, other.getEditsList().getLast());
    return next.clearEdits()
        .addAllEdits(
            other.getEditsList().stream()
                .filter(own -> !own.getLineageUid().equals(last.getLineageUid()))
                .toList())
        .addEdits(ahead ? 0 : next.getEditsCount(), last);
  }

  /** Refuses a newcomer that would drop the edits of what has the name now. */
  public void check(Catalog catalog, EmbeddingOrBuilder newcomer) {
    Embedding old = catalog.embeddings().find(id).map(Version::description).orElse(null);
    if (!replace
        && old != null
        && old.getEdited()
        && !holds(newcomer, old.getEditsList().getLast())) {
      throw new GoshException(
          GoshException.Kind.UNSUPPORTED,
          "the embedding '%s' has had edges or vertices added or removed, and replacing it would undo that: retrain it to keep those changes, use another name, or drop them with `replace=true`"
              .formatted(id));
    }
  }

  /** Likewise, for one that is not made of another embedding. */
  public void check(Catalog catalog) {
    check(catalog, Embedding.getDefaultInstance());
  }

  /** Whatever holds an embedding's last edit holds all the earlier ones too. */
  private static boolean holds(EmbeddingOrBuilder newcomer, Edits last) {
    return newcomer.getEditsList().stream()
        .anyMatch(
            own ->
                own.getLineageUid().equals(last.getLineageUid())
                    && own.getCount() >= last.getCount());
  }
}

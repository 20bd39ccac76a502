package gosh.server.derive;

import com.google.protobuf.Timestamp;
import gosh.engine.attribute.AttributeBuilder;
import gosh.engine.ids.Survivors;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Catalog;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.v1.Embedding;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Takes a name's attributes over to its later versions. */
final class CarriedAttributes {
  private CarriedAttributes() {}

  /**
   * Shares the attributes of the earlier version, or writes them without those of removed vertices.
   */
  static void carry(Derived.Change change, Draft draft, Workers workers) {
    Contents old = change.old().contents();
    Survivors kept = change.kept();
    if (kept == null || kept.areAll()) {
      draft.share(FileKind.ATTRIBUTES, change.old());
      return;
    }
    old.attributes()
        .ifPresent(
            attributes -> {
              BitSet dropped = new BitSet();
              IntStream.range(0, old.ids().size())
                  .filter(vertex -> kept.number(vertex) < 0)
                  .map(attributes::rowOf)
                  .filter(row -> row >= 0)
                  .forEach(dropped::set);
              try (AttributeBuilder builder = new AttributeBuilder(workers.space())) {
                builder.addOlder(attributes.table(), dropped::get);
                draft.write(FileKind.ATTRIBUTES, builder.build().sections());
              }
            });
  }

  /**
   * Gives what is about to take a name that name's attributes, unless it brings later ones. Call it
   * within an edit of the name.
   */
  static void keep(Catalog catalog, String id, Embedding.Builder next, Draft draft) {
    Predicate<Embedding> later =
        now ->
            Comparator.comparingLong(Timestamp::getSeconds)
                    .thenComparingInt(Timestamp::getNanos)
                    .compare(now.getAttributeTime(), next.getAttributeTime())
                > 0;
    try (Lease<Embedding> now = catalog.embeddings().leaseIf(id, later).orElse(null)) {
      if (now != null) {
        draft.share(FileKind.ATTRIBUTES, now);
        next.clearAttributes()
            .addAllAttributes(now.description().getAttributesList())
            .setAttributeTime(now.description().getAttributeTime());
      }
    }
  }
}

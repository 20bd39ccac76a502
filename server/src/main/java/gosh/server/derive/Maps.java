package gosh.server.derive;

import gosh.engine.extend.Compaction;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Survivors;
import gosh.engine.layout.AddedPlaces;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.MapLabels;
import gosh.v1.Embedding;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Carries a map and its labels over to a later version, in which the vectors have not moved. */
public final class Maps {
  private Maps() {}

  /**
   * Adds the map and the labels of {@code old}, if it has any, to the draft of its next version.
   *
   * @param kept which of the old vertices come first, or null if all do but have new vectors
   */
  static void carry(
      Lease<Embedding> old,
      @Nullable Survivors kept,
      Matrix rows,
      @Nullable Graph graph,
      Draft draft,
      Workers workers) {
    Matrix places = old.contents().layout().orElse(null);
    if (kept != null && !kept.areAll()) {
      old.contents().labels().ifPresent(labels -> write(labels, kept, draft));
      if (places != null) {
        write(places, kept, rows, graph, draft, workers);
      }
      return;
    }
    draft.share(FileKind.LABELS, old);
    if (kept == null || places == null) {
      return;
    }
    draft.share(FileKind.LAYOUT, old);
    if (rows.rows() == places.rows()) {
      draft.share(FileKind.ADDED_LAYOUT, old);
      return;
    }
    try (Matrix added = AddedPlaces.of(places, rows, graph, workers);
        Matrix tail = joined(places.tail().orElse(added.first(0)), added)) {
      draft.writePlaces(FileKind.ADDED_LAYOUT, tail);
    }
  }

  /**
   * Writes the places of the vertices that are kept, and new ones for the rows that follow those.
   */
  public static void write(
      Matrix places,
      Survivors kept,
      Matrix rows,
      @Nullable Graph graph,
      Draft draft,
      Workers workers) {
    try (Matrix staying = Compaction.of(places, kept, kept.count(), workers);
        Matrix added = AddedPlaces.of(staying, rows, graph, workers);
        Matrix all = joined(staying, added)) {
      draft.writePlaces(FileKind.LAYOUT, all);
    }
  }

  /**
   * Writes the labels of the vertices that are kept. A class that only the others had may tell of
   * them.
   */
  public static void write(MapLabels labels, Survivors kept, Draft draft) {
    int[] labelled =
        IntStream.range(0, kept.count())
            .filter(number -> labels.of(kept.original(number)) != null)
            .toArray();
    List<String> classes =
        IntStream.of(labelled).mapToObj(number -> labels.of(kept.original(number))).toList();
    try (Arena scratch = Arena.ofShared()) {
      draft.writeLabels(MapLabels.of(kept.count(), labelled, classes, scratch));
    }
  }

  private static Matrix joined(Matrix first, Matrix second) {
    Matrix all = Matrix.allocate(first.rows() + second.rows(), first.dimension());
    all.segment().copyFrom(first.segment());
    all.segment().asSlice(first.segment().byteSize()).copyFrom(second.segment());
    return all;
  }
}

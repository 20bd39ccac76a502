package gosh.server.derive;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Origins;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.engine.layout.AddedPlaces;
import gosh.engine.layout.Layout;
import gosh.engine.search.NeighbourIndex;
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

/** The map and its labels. They last as long as the vectors do not move. */
public record DerivedMap() implements Derived {
  /** Up to here, exact neighbours take less time than to build an index. */
  private static final int MOST_EXACT = 50_000;

  @Override
  public FileKind kind() {
    return FileKind.LAYOUT;
  }

  @Override
  public void build(Run run) {
    Matrix rows = run.embedding().contents().vectors();
    NeighbourIndex stored = run.embedding().contents().index().orElse(null);
    // The build in the background stands still while a job runs, so it cannot be waited for.
    try (NeighbourIndex built =
            stored == null && rows.rows() > MOST_EXACT
                ? NeighbourIndex.build(rows, run.workers())
                : null;
        Matrix places =
            Layout.of(rows, built == null ? stored : built, run.workers(), run.progress())) {
      run.store().accept(List.of(places.segment()));
    }
  }

  @Override
  public void carry(Change change, Draft draft, Workers workers) {
    Lease<Embedding> old = change.old();
    Survivors kept = change.kept();
    Matrix rows = change.rows();
    Graph graph = change.graph();
    Matrix places = old.contents().layout().orElse(null);
    if (kept == null || !kept.areAll()) {
      old.contents()
          .labels()
          .ifPresent(labels -> write(labels, change.origins(), rows.rows(), draft, workers));
      if (kept != null && places != null) {
        write(places, kept, rows, graph, draft, workers);
      }
      return;
    }
    draft.share(FileKind.LABELS, old);
    if (places == null) {
      return;
    }
    draft.share(FileKind.LAYOUT, old);
    if (rows.rows() == places.rows()) {
      draft.share(FileKind.ADDED_LAYOUT, old);
      return;
    }
    try (Matrix added = AddedPlaces.of(places, rows, graph, workers);
        Matrix tail = joined(places.tail().orElse(added.first(0)), added, workers)) {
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
    try (Matrix staying = new Selection(kept).copy(places, kept.count(), workers);
        Matrix added = AddedPlaces.of(staying, rows, graph, workers);
        Matrix all = joined(staying, added, workers)) {
      draft.writePlaces(FileKind.LAYOUT, all);
    }
  }

  /**
   * Writes the labels of so many later vertices. A class that only the others had is left out, as
   * it may tell of them.
   */
  public static void write(
      MapLabels labels, Origins origins, int count, Draft draft, Workers workers) {
    int[] labelled =
        IntStream.range(0, count)
            .filter(vertex -> origins.of(vertex) >= 0 && labels.of(origins.of(vertex)) != null)
            .toArray();
    List<String> classes =
        IntStream.of(labelled).mapToObj(vertex -> labels.of(origins.of(vertex))).toList();
    try (Arena scratch = workers.space().arena()) {
      draft.writeLabels(MapLabels.of(count, labelled, classes, labels.job(), scratch));
    }
  }

  private static Matrix joined(Matrix first, Matrix second, Workers workers) {
    Matrix all = Matrix.allocate(first.rows() + second.rows(), first.dimension(), workers.space());
    all.segment().copyFrom(first.segment());
    all.segment().asSlice(first.segment().byteSize()).copyFrom(second.segment());
    return all;
  }
}

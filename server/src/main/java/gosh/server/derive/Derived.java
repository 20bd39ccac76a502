package gosh.server.derive;

import gosh.engine.GoshException;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Origins;
import gosh.engine.ids.Survivors;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.Version;
import gosh.server.context.ServerContext;
import gosh.v1.Embedding;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Something that is made from a finished embedding, and has one life cycle: it is built, it is
 * carried over to each later version, and it is built again when it is missing or stale. {@link
 * Contents} opens it, and {@link Builds} sees to the building.
 */
public sealed interface Derived
    permits DerivedIndex, DerivedLinkModel, DerivedHadamard, DerivedMap, MergedBase {

  /**
   * One building.
   *
   * @param progress is told the share that is done
   * @param store borrows the sections of the result
   */
  record Run(
      ServerContext server,
      Lease<Embedding> embedding,
      Workers workers,
      DoubleConsumer progress,
      Consumer<List<MemorySegment>> store) {}

  /**
   * A later state of an embedding.
   *
   * @param graph null for vectors that have none
   * @param kept which of the old vertices come first, if those all have their old vectors
   * @param moves how far each vector has been moved, from 0 to 1
   */
  record Change(
      Lease<Embedding> old,
      @Nullable Graph graph,
      Matrix rows,
      Origins origins,
      @Nullable Survivors kept,
      IntToDoubleFunction moves) {
    /** A vector that has moved less is about where it was. */
    private static final double SLIGHT = 0.1;

    /** Returns a state in which no vector has moved. */
    public static Change edited(
        Lease<Embedding> old, @Nullable Graph graph, Matrix rows, Survivors kept) {
      return new Change(old, graph, rows, Origins.of(kept), kept, _ -> 0);
    }

    /** Returns whether it has the same base, and so the same caches. */
    boolean isPatch() {
      return graph != null && graph.patch() != null;
    }

    /** Returns the origins of the vectors that are about where they were. */
    Origins unmoved() {
      return vertex -> moves.applyAsDouble(vertex) < SLIGHT ? origins.of(vertex) : -1;
    }

    /**
     * Returns whether so many have moved that what was fitted to the old vectors is only a
     * stand-in.
     */
    boolean isUpheaval() {
      return kept == null
          && IntStream.range(0, rows.rows()).mapToDouble(moves).average().orElse(0) > SLIGHT;
    }
  }

  /** Returns the kind of file that it makes. */
  FileKind kind();

  /** Returns whether it is built without being asked for. */
  default boolean isWanted(Version<Embedding> version) {
    return false;
  }

  /** Returns whether a version lacks it, or has only a stand-in. */
  default boolean isStale(Version<Embedding> version) {
    return !version.has(kind());
  }

  /** Returns the memory that a plan of its building counts on. */
  default long bytesToReserve(ServerContext server, Lease<Embedding> embedding) {
    return 0;
  }

  void build(Run run);

  /** Adds to the draft of a later version what that can inherit. */
  void carry(Change change, Draft draft, Workers workers);

  /** Returns whether a version has the graph whose vertices its rows are. */
  static boolean hasGraph(Version<Embedding> version) {
    return version.has(FileKind.GRAPH) && version.description().getLevel() == 0;
  }

  /** Refuses {@code what} unless a version has its graph. */
  static void requireGraph(Version<Embedding> version, String what) {
    if (!hasGraph(version)) {
      Embedding embedding = version.description();
      throw new GoshException(
          GoshException.Kind.UNSUPPORTED,
          "%s needs the graph behind the vectors, but %s %s"
              .formatted(
                  what,
                  embedding.getName(),
                  embedding.getLevel() > 0
                      ? "is still at level " + embedding.getLevel()
                      : embedding.getGraph().isEmpty() ? "was imported" : "has lost it to damage"));
    }
  }

  /**
   * Returns a name for a version's base. What is built for one version serves all that share it.
   */
  static String baseOf(Version<Embedding> version) {
    return version.description().getTrainedUid() + " " + version.fileName(FileKind.IDS);
  }
}

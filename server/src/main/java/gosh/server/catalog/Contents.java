package gosh.server.catalog;

import gosh.engine.attribute.Attributes;
import gosh.engine.extend.Drift;
import gosh.engine.extend.Embedded;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;
import gosh.engine.link.LinkModel;
import gosh.engine.link.Recommender;
import gosh.engine.pair.HadamardScorer;
import gosh.engine.search.NeighbourIndex;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.parallel.Workers;
import gosh.server.store.Blob;
import gosh.server.store.DamagedFileException;
import gosh.server.store.References;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The files of an open version as the engine's objects. Each is mapped when it is first asked for,
 * and stays mapped while this is open. A damaged file that can be built again counts as absent.
 */
public final class Contents {
  private final Map<FileKind, Blob> files;
  private final Runnable onDamage;
  private final Arena arena;
  private final Workers opening;
  // Caches that were built for this version's base after it was stored.
  private final Map<FileKind, List<MemorySegment>> adopted = new ConcurrentHashMap<>();
  private final References references;

  private final Mapped<VertexIds> baseIds =
      new Mapped<>(sections -> VertexIds.wrap(sections.getFirst(), arena()), FileKind.IDS);
  private final Mapped<VertexIds> allIds =
      new Mapped<>(
          sections -> baseIds.get().withTail(VertexIds.wrap(sections.getLast(), arena())),
          FileKind.PATCH);
  private final Mapped<Graph> graph =
      new Mapped<>(
          sections -> withPatch(Sections.graph(sections, baseIds.get(), arena())), FileKind.GRAPH);
  private final Mapped<List<MemorySegment>> patch =
      new Mapped<>(sections -> sections, FileKind.PATCH);
  private final Mapped<Matrix> firstVectors =
      new Mapped<>(sections -> Sections.matrix(sections, arena()), FileKind.VECTORS);
  private final Mapped<Matrix> allVectors =
      new Mapped<>(
          sections -> firstVectors.get().followedBy(Sections.matrix(sections, arena())),
          FileKind.ADDED_VECTORS);
  private final Mapped<StoredHierarchy> hierarchy =
      new Mapped<>(sections -> Sections.hierarchy(sections, graph(), arena()), FileKind.HIERARCHY);
  private final Mapped<NeighbourIndex> index =
      new Mapped<>(
          sections -> NeighbourIndex.wrap(sections.getFirst(), baseVectors()).over(vectors()),
          FileKind.INDEX,
          FileKind.INHERITED_INDEX);
  private final Mapped<LinkModel> linkModel =
      new Mapped<>(this::wrapLinkModel, FileKind.LINK_MODEL, FileKind.INHERITED_LINK_MODEL);

  private final Mapped<HadamardScorer> hadamard = new Mapped<>(this::hadamardOf, FileKind.HADAMARD);
  private final Mapped<Matrix> layout =
      new Mapped<>(sections -> Sections.matrix(sections, arena()), FileKind.LAYOUT);
  private final Mapped<Matrix> addedLayout =
      new Mapped<>(sections -> Sections.matrix(sections, arena()), FileKind.ADDED_LAYOUT);
  private final Mapped<MapLabels> labels = new Mapped<>(MapLabels::wrap, FileKind.LABELS);
  private final Mapped<Drift> drift =
      new Mapped<>(sections -> new Drift(new Floats(sections.getFirst())), FileKind.DRIFT);
  private final Mapped<VertexAttributes> attributes =
      new Mapped<>(
          sections -> new VertexAttributes(Attributes.wrap(sections), ids(), sides(), arena()),
          FileKind.ATTRIBUTES);
  private @Nullable Recommender walks;

  /** Starts to read some files, and holds them until its last user has let go. */
  Contents(Map<FileKind, Blob> files, Runnable onDamage, Workers opening) {
    this.opening = opening;
    this.arena = opening.space().inOrder(0);
    Map<FileKind, Blob> held = Map.copyOf(files);
    held.values().forEach(Blob::startReading);
    this.files = held;
    this.onDamage = onDamage;
    this.references =
        new References(
            () -> {
              arena.close();
              held.values().forEach(Blob::endReading);
            });
  }

  public VertexIds ids() {
    return (files.containsKey(FileKind.PATCH) ? allIds : baseIds).get();
  }

  public Graph graph() {
    return graph.get();
  }

  /** Returns the sides of the vertices that the ids name, or null if there are not two. */
  public @Nullable Sides sides() {
    return graph
        .find()
        .filter(found -> found.vertexCount() == ids().size())
        .map(Graph::sides)
        .orElse(null);
  }

  public Matrix vectors() {
    return (files.containsKey(FileKind.ADDED_VECTORS) ? allVectors : firstVectors).get();
  }

  /** Returns the vectors of the vertices that no patch has added. */
  public Matrix baseVectors() {
    return vectors().first(baseIds.get().size());
  }

  /** Returns the graph, the ids and the vectors together. */
  public Embedded embedded() {
    return new Embedded(graph(), ids(), vectors());
  }

  public Optional<StoredHierarchy> hierarchy() {
    return hierarchy.find();
  }

  public Optional<NeighbourIndex> index() {
    return index.find();
  }

  public Optional<Matrix> layout() {
    // A layout whose added places were lost to damage counts as absent too.
    return layout
        .find()
        .map(first -> addedLayout.find().map(first::followedBy).orElse(first))
        .filter(all -> all.rows() == ids().size());
  }

  /** Returns the drift of the base. */
  public Drift drift() {
    return drift.find().orElse(Drift.NONE);
  }

  public Optional<VertexAttributes> attributes() {
    return attributes.find();
  }

  public Optional<MapLabels> labels() {
    return labels.find();
  }

  public Optional<LinkModel> linkModel() {
    return linkModel.find();
  }

  /** Returns the recommender that needs no link model, which the first call works out. */
  public synchronized Recommender walks(Workers workers) {
    if (walks == null) {
      walks = Recommender.ofWalks(graph(), vectors(), arena, workers);
    }
    return walks;
  }

  public Optional<HadamardScorer> hadamard() {
    return hadamard.find();
  }

  /** Returns whether it has a kind of file, or a cache in its place. */
  public boolean has(FileKind kind) {
    return adopted.containsKey(kind)
        || (files.containsKey(kind) && files.get(kind).damage() == null);
  }

  /** Keeps a copy of a cache that was built for this version's base, and is not among its files. */
  public void adopt(FileKind kind, List<MemorySegment> sections) {
    adopted.computeIfAbsent(
        kind, _ -> sections.stream().map(section -> NativeMemory.copy(section, arena)).toList());
  }

  /** Likewise, from a later version of that base, if it has the cache. */
  public void adopt(FileKind kind, Contents later) {
    later.new Mapped<List<MemorySegment>>(sections -> sections, kind)
        .find()
        .ifPresent(sections -> adopt(kind, sections));
  }

  private LinkModel wrapLinkModel(List<MemorySegment> sections) {
    return LinkModel.wrap(sections, graph().base(), baseVectors())
        .over(graph(), vectors(), arena, opening);
  }

  private HadamardScorer hadamardOf(List<MemorySegment> sections) {
    return HadamardScorer.wrap(sections.getFirst(), baseVectors()).over(vectors());
  }

  /** Opens what the readers of an earlier version have used, so that none of them waits for it. */
  void openLike(Contents earlier) {
    for (int i = 0; i < forQueries().size(); i++) {
      if (earlier.forQueries().get(i).value != null) {
        var _ = forQueries().get(i).find();
      }
    }
  }

  private List<Mapped<?>> forQueries() {
    return List.of(baseIds, allIds, firstVectors, allVectors, graph, index, linkModel, hadamard);
  }

  private Graph withPatch(Graph base) {
    return files.containsKey(FileKind.PATCH) ? Sections.patched(base, patch.get(), arena) : base;
  }

  private Arena arena() {
    return arena;
  }

  References references() {
    return references;
  }

  private final class Mapped<T> {
    // A version has at most one of these.
    private final List<FileKind> kinds;
    private final Function<List<MemorySegment>, T> wrap;
    private volatile @Nullable T value;

    Mapped(Function<List<MemorySegment>, T> wrap, FileKind... kinds) {
      this.kinds = List.of(kinds);
      this.wrap = wrap;
    }

    T get() {
      T mapped = value;
      try {
        return mapped != null ? mapped : map();
      } catch (DamagedFileException e) {
        onDamage.run();
        throw e;
      }
    }

    Optional<T> find() {
      T mapped = value;
      if (mapped != null) {
        return Optional.of(mapped);
      }
      List<MemorySegment> copy = adopted.get(kinds.getFirst());
      if (copy != null) {
        return Optional.of(use(() -> copy));
      }
      Blob blob = blob();
      try {
        return blob == null ? Optional.empty() : Optional.of(get());
      } catch (DamagedFileException e) {
        if (blob == null || blob.damage() == null) {
          throw e;
        }
        return Optional.empty();
      }
    }

    private @Nullable Blob blob() {
      return kinds.stream().filter(files::containsKey).findFirst().map(files::get).orElse(null);
    }

    private T map() {
      Blob blob = blob();
      if (blob == null) {
        throw new IllegalStateException("this version has no " + kinds.getFirst().storedName());
      }
      return use(blob::sections);
    }

    private synchronized T use(Supplier<List<MemorySegment>> sections) {
      T mapped = value;
      if (mapped == null) {
        mapped = wrap.apply(sections.get());
        value = mapped;
      }
      return mapped;
    }
  }
}

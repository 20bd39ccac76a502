package gosh.engine.io.graph;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.text.EightByteScan;
import gosh.kernels.parallel.Workers;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds ids that people would take for one. */
public final class Twins {
  private static final int MOST_COMPARED = 50_000;

  private Twins() {}

  /**
   * Makes one vertex, under the first spelling, of ids that {@linkplain VertexIds#visible look} the
   * same.
   */
  static void join(GraphBuilder builder, Notices notices, Workers workers) {
    VertexIds ids = builder.ids(workers);
    Map<String, Integer> first = new HashMap<>();
    boolean found = false;
    byte[] bytes = new byte[VertexIds.MAX_ID_BYTES];
    for (int vertex = 0; vertex < ids.size(); vertex++) {
      if (EightByteScan.isAscii(bytes, 0, ids.copyId(vertex, bytes, 0))) {
        continue;
      }
      String id = ids.id(vertex);
      String plain = VertexIds.visible(id);
      if (!plain.equals(id)) {
        int other = first.getOrDefault(plain, ids.vertexOf(plain));
        first.put(plain, other < 0 ? vertex : Math.min(vertex, other));
        if (other >= 0 && other != vertex) {
          found = true;
          notices.add(
              "twins",
              "ids that look like %s are one vertex: they differ only in a no-break space, or in how an accent is encoded"
                  .formatted(Problems.quote(plain)));
        }
      }
    }
    if (found) {
      builder.rename(
          id -> Optional.ofNullable(first.get(VertexIds.visible(id))).map(ids::id).orElse(id),
          workers);
    }
  }

  /** Tells of two among the first of some names that differ only in letter case or padding. */
  public static void noteCase(String what, Stream<String> names, Notices notices) {
    Map<String, String> seen = new HashMap<>();
    names
        .limit(MOST_COMPARED)
        .forEach(
            name -> {
              String other = seen.putIfAbsent(name.strip().toLowerCase(Locale.ROOT), name);
              if (other != null && !notices.has(what)) {
                notices.add(
                    what,
                    "the %s %s and %s differ only in letter case or padding, and stay two"
                        .formatted(what, Problems.quote(other), Problems.quote(name)));
              }
            });
  }
}

package gosh.engine.io.graph;

import gosh.engine.GoshException;
import gosh.engine.graph.Graph;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Problems;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A graph as it was read. Closing it closes the graph and the ids. */
public record LoadedGraph(Graph graph, VertexIds ids, ReadReport report) implements AutoCloseable {
  @Override
  public void close() {
    graph.close();
    ids.close();
  }

  /**
   * Returns the refusal to embed an input whose rows gave no edge, with the notices of its reading.
   */
  public static GoshException noEdges(long loops, List<String> notices) {
    String causes =
        Stream.concat(
                loops == 0
                    ? Stream.of()
                    : Stream.of(Problems.count(loops, "row") + " joined a vertex to itself"),
                notices.stream())
            .collect(Collectors.joining("; "));
    return Problems.bad(
        "no row of the input gave an edge, so there is nothing to embed"
            + (causes.isEmpty() ? "" : ": " + causes));
  }
}

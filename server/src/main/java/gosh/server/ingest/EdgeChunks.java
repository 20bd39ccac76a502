package gosh.server.ingest;

import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.graph.EdgeFeed;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.io.table.Cell;
import gosh.kernels.parallel.Workers;
import gosh.server.wire.IdList;
import gosh.server.wire.Packed;
import gosh.server.wire.Statuses;
import gosh.server.wire.TableMessage;
import gosh.v1.Edges;
import gosh.v1.GraphChunk;
import org.jspecify.annotations.Nullable;

/** Builds a graph from chunks of edges, vertices and rows. */
final class EdgeChunks implements AutoCloseable {
  private final EdgeFeed feed;
  private final boolean ignoreWeights;
  private final Cell source = new Cell();
  private final Cell target = new Cell();
  private @Nullable Boolean weighted;
  private long rows;

  EdgeChunks(ReadOptions options, Workers workers) {
    this.feed = new EdgeFeed(options, workers);
    this.ignoreWeights = options.ignoresWeights();
  }

  void add(GraphChunk chunk) {
    switch (chunk.getContentCase()) {
      case EDGES -> addEdges(chunk.getEdges());
      case VERTICES -> addVertices(new IdList("vertices", chunk.getVertices()));
      case TABLE -> {
        feed.addTable(new TableMessage(chunk.getTable(), rows));
        rows += chunk.getTable().getRowCount();
      }
      case FILE, FEATURES, CONTENT_NOT_SET -> throw mixed();
    }
  }

  LoadedGraph build(boolean mayBeEmpty) {
    if (feed.size() == 0 && !mayBeEmpty) {
      throw Statuses.invalid("the upload holds no edge and no vertex");
    }
    return feed.finish();
  }

  static RuntimeException mixed() {
    return Statuses.invalid(
        "after its header, an upload holds either chunks of one file, or edges and vertices");
  }

  @Override
  public void close() {
    feed.close();
  }

  private void addEdges(Edges edges) {
    IdList sources = new IdList("sources", edges.getSources());
    IdList targets = new IdList("targets", edges.getTargets());
    sources.checkLength("targets", targets.size());
    float[] weights = ignoreWeights ? new float[0] : Packed.floats("weights", edges.getWeights());
    boolean hasWeights = weights.length > 0;
    if (hasWeights) {
      sources.checkLength("weights", weights.length);
    }
    if (sources.size() == 0) {
      return;
    }
    if (weighted != null && weighted != hasWeights) {
      throw Statuses.invalid("some chunks of edges have weights and others have none");
    }
    weighted = hasWeights;
    for (int i = 0; i < sources.size(); i++) {
      sources.addTo(source.clear(), i);
      targets.addTo(target.clear(), i);
      try {
        if (hasWeights) {
          feed.addEdge(source, target, weights[i]);
        } else {
          feed.addEdge(source, target);
        }
      } catch (GoshException e) {
        throw Problems.in(
            "the edge from "
                + Problems.quote(source.text())
                + " to "
                + Problems.quote(target.text()),
            e);
      }
    }
  }

  private void addVertices(IdList vertices) {
    for (int i = 0; i < vertices.size(); i++) {
      feed.addVertex(vertices.addTo(source.clear(), i));
    }
  }
}

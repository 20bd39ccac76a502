package gosh.server.wire;

import gosh.engine.graph.GraphStatistics;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.io.graph.ReadReport;
import gosh.kernels.memory.Space;
import gosh.v1.Embedding;
import gosh.v1.FeatureColumn;
import gosh.v1.Graph;
import java.util.List;

/** Read options on their way to the engine, and its report on the way back. */
public final class ReadMessages {
  private ReadMessages() {}

  public static ReadOptions options(gosh.v1.ReadOptions options) {
    return new ReadOptions(OptionMessages.read(options, ReadOptions.ALL));
  }

  /** Likewise, for a table that belongs to an embedding. */
  public static ReadOptions options(gosh.v1.ReadOptions options, Embedding owner) {
    return options(options).forColumns(owner.getSourceColumn(), owner.getTargetColumn());
  }

  /** Starts to describe an embedding of a graph. */
  public static Embedding.Builder originIn(Graph graph) {
    return withColumns(Embedding.newBuilder(), graph)
        .setGraph(graph.getName())
        .setReadSummary(graph.getReport().getSummary());
  }

  /** Notes the names of a graph's ends, if they had any. */
  public static Embedding.Builder withColumns(Embedding.Builder embedding, Graph graph) {
    gosh.v1.ReadReport report = graph.getReport();
    List<String> names =
        ReadOptions.DEFAULTS.forColumns(report.getSourceColumn(), report.getTargetColumn())
            .graphColumns;
    return names.isEmpty()
        ? embedding
        : embedding.setSourceColumn(names.getFirst()).setTargetColumn(names.getLast());
  }

  public static gosh.v1.ReadReport report(LoadedGraph loaded, Space space) {
    ReadReport report = loaded.report();
    GraphStatistics statistics = GraphStatistics.of(loaded.graph(), space);
    Sides sides = loaded.graph().sides();
    return gosh.v1.ReadReport.newBuilder()
        .setFormat(report.format())
        .setCompression(report.compression())
        .setEncoding(report.encoding())
        .setDelimiter(report.delimiter())
        .setHeader(report.header())
        .addAllColumns(report.columns())
        .setSourceColumn(report.sourceColumn())
        .setTargetColumn(report.targetColumn())
        .setWeightColumn(report.weightColumn())
        .setTimeColumn(report.timeColumn())
        .setRelationColumn(report.relationColumn())
        .setSummary(report.summary())
        .addAllLeftOutColumns(report.leftOut())
        .addAllFeatureColumns(
            report.featureColumns().entrySet().stream()
                .map(
                    column ->
                        FeatureColumn.newBuilder()
                            .setName(column.getKey())
                            .setReading(column.getValue())
                            .build())
                .toList())
        .setDuplicateCount(report.duplicates())
        .setLoopCount(report.loops())
        .addAllNotices(report.notices())
        .setIsolatedCount(statistics.isolatedVertices())
        .setComponentCount(statistics.components())
        .setLargestComponentSize(statistics.largestComponent())
        .setMaxDegree(statistics.maxDegree())
        .setBipartite(sides != null)
        .setLeftCount(sides == null ? 0 : sides.size(Side.LEFT))
        .setRightCount(sides == null ? 0 : sides.size(Side.RIGHT))
        .build();
  }
}

package gosh.server.wire;

import gosh.engine.format.ReadOptions;
import gosh.engine.format.ReadReport;
import gosh.engine.graph.GraphStatistics;

/** Read options on their way to the engine, and its report on the way back. */
public final class Reading {
  private Reading() {}

  public static ReadOptions.Builder options(gosh.v1.ReadOptions options) {
    return ReadOptions.builder()
        .format(options.getFormat())
        .directed(options.getDirected())
        .weighted(options.hasWeighted() ? options.getWeighted() : null)
        .sourceColumn(options.getSourceColumn())
        .targetColumn(options.getTargetColumn())
        .weightColumn(options.getWeightColumn())
        .delimiter(options.getDelimiter())
        .decimal(options.getDecimal())
        .header(options.hasHeader() ? options.getHeader() : null)
        .encoding(options.getEncoding())
        .skipLines(options.getSkipLines())
        .bipartite(options.getBipartite())
        .labelIds(options.hasLabelIds() ? options.getLabelIds() : null);
  }

  public static gosh.v1.ReadReport report(ReadReport report, GraphStatistics statistics) {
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
        .setDuplicateCount(report.duplicates())
        .setLoopCount(report.loops())
        .addAllNotices(report.notices())
        .setIsolatedCount(statistics.isolatedVertices())
        .setComponentCount(statistics.components())
        .setLargestComponentSize(statistics.largestComponent())
        .setMaxDegree(statistics.maxDegree())
        .build();
  }
}

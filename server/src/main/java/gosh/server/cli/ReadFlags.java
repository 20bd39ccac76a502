package gosh.server.cli;

import gosh.engine.format.GraphReader;
import gosh.engine.format.LoadedGraph;
import gosh.engine.format.ReadOptions;
import gosh.kernels.parallel.Workers;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to read a graph. An empty string or null is a flag that was not given. */
final class ReadFlags {
  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "edgelist, csv, adjlist, mtx, metis, pajek, graphml, gml, bcsr or parquet."
              + " Default: by content.")
  String format = "";

  @Option(names = "--directed", description = "Keeps the direction of edges.")
  boolean directed;

  @Option(
      names = "--weighted",
      negatable = true,
      description = "Reads an unnamed third column as weights, or ignores all weights.")
  @Nullable Boolean weighted;

  @Option(
      names = "--source-column",
      paramLabel = "COLUMN",
      description = "A name, or a number from 1.")
  String sourceColumn = "";

  @Option(
      names = "--target-column",
      paramLabel = "COLUMN",
      description = "A name, or a number from 1.")
  String targetColumn = "";

  @Option(
      names = "--weight-column",
      paramLabel = "COLUMN",
      description = "A name, a number from 1, or an attribute of edges.")
  String weightColumn = "";

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether the first row names the columns.")
  @Nullable Boolean header;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "A punctuation mark, tab or space.")
  String delimiter = "";

  @Option(
      names = "--decimal",
      paramLabel = "CHAR",
      description = "The decimal mark of weights: . or ,")
  String decimal = "";

  @Option(names = "--encoding", paramLabel = "NAME", description = "Such as windows-1250.")
  String encoding = "";

  @Option(names = "--skip-lines", paramLabel = "N", description = "Lines to pass over at the top.")
  int skipLines;

  @Option(
      names = "--bipartite",
      description = "Keeps sources and targets apart, as left:ID and right:ID.")
  boolean bipartite;

  @Option(
      names = "--label-ids",
      negatable = true,
      description = "Whether the labels in Pajek, GML and GraphML are the ids.")
  @Nullable Boolean labelIds;

  ReadOptions toOptions() {
    return ReadOptions.builder()
        .format(format)
        .directed(directed)
        .weighted(weighted)
        .sourceColumn(sourceColumn)
        .targetColumn(targetColumn)
        .weightColumn(weightColumn)
        .header(header)
        .delimiter(delimiter)
        .decimal(decimal)
        .encoding(encoding)
        .skipLines(skipLines)
        .bipartite(bipartite)
        .labelIds(labelIds)
        .build();
  }

  /** Reads a file, a folder, or for "-" standard input. The caller closes the result. */
  LoadedGraph read(Path input, Workers workers) {
    return input.toString().equals("-")
        ? GraphReader.read(System.in, "standard input", toOptions(), workers)
        : GraphReader.read(input, toOptions(), workers);
  }
}

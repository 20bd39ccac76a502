package gosh.engine.io.graph;

import gosh.engine.GoshException;
import gosh.engine.assembly.SideRule;
import gosh.engine.io.GraphFormat;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.source.SourceFile;
import gosh.engine.io.source.Unpacker;
import gosh.engine.io.text.TextInput;
import gosh.kernels.parallel.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * Reads a graph in any format, encoding and compression. Every fault of the input is a {@link
 * GoshException} that names the file, the place and the cause.
 */
public final class GraphReader {
  private GraphReader() {}

  /** Reads a file, or a folder of part files. The caller closes the result. */
  public static LoadedGraph read(Path path, ReadOptions options, Workers workers) {
    return read(path.toString(), options, workers, unpacker -> unpacker.read(path));
  }

  /**
   * Reads a stream, and leaves it open. The caller closes the result.
   *
   * @param name what errors call the stream; its extension is a hint where the content leaves doubt
   */
  public static LoadedGraph read(
      InputStream in, String name, ReadOptions options, Workers workers) {
    return read(Problems.printable(name), options, workers, unpacker -> unpacker.read(in, name));
  }

  private static LoadedGraph read(
      String name, ReadOptions options, Workers workers, Consumer<Unpacker> source) {
    try (IncomingGraph incoming = new IncomingGraph(options, workers)) {
      Unpacker unpacker = incoming.files.unpacker(input -> readFile(input, incoming));
      source.accept(unpacker);
      String choice = unpacker.choice();
      if (choice != null) {
        incoming.notices.add("files", choice);
      }
      if (incoming.builder.size() == 0) {
        throw Problems.bad(
            incoming.format == null ? "the file is empty" : "the file holds no edges");
      }
      return incoming.finish(unpacker.compression());
    } catch (GoshException e) {
      throw name.isEmpty() ? e : Problems.in(name, e);
    }
  }

  private static void readFile(SourceFile input, IncomingGraph incoming) throws IOException {
    if (input.isEmpty()) {
      return;
    }
    GraphFormat chosen = incoming.options.format;
    GraphFormat found = FormatGuess.binary(input);
    // On a table that is not text, edgelist only says that each row is one edge.
    GraphFormat format =
        chosen == null || (chosen == GraphFormat.EDGELIST && found != null && found.isTable())
            ? found
            : chosen;
    switch (format) {
      case BCSR -> {
        use(format, incoming);
        input.asFile(
            incoming.options.limits.tempDir(), file -> BinaryCsrReader.read(file, incoming));
      }
      case PARQUET, ARROW, XLSX -> incoming.files.read(input, use(format, incoming));
      case null, default -> readText(input, incoming.files.decode(input), incoming);
    }
  }

  private static void readText(SourceFile input, TextInput text, IncomingGraph incoming)
      throws IOException {
    GraphFormat earlier =
        incoming.format == null || !isText(incoming.format) ? null : incoming.format;
    GraphFormat format =
        incoming.options.format != null
            ? incoming.options.format
            : input.isPartition() ? GraphFormat.CSV : earlier;
    switch (use(format == null ? FormatGuess.text(input, text, incoming) : format, incoming)) {
      case ADJLIST -> AdjacencyReader.read(text, incoming);
      case MTX -> new MatrixMarketReader(text, incoming).read();
      case METIS -> new MetisReader(text, incoming).read();
      case PAJEK -> new PajekReader(text, incoming).read();
      case GRAPHML -> GraphMlReader.read(text, incoming);
      case GML -> new GmlReader(text, incoming).read();
      case NTRIPLES -> TripleParser.read(text, incoming);
      case SIF -> AdjacencyReader.readSif(text, incoming);
      default -> {
        readKonectLine(text.line(text.start()), incoming);
        incoming.files.read(text, input);
      }
    }
  }

  /** KONECT's files start with a line such as {@code % bip unweighted}. */
  private static void readKonectLine(String line, IncomingGraph incoming) {
    String[] words =
        line.startsWith("%")
            ? (line.substring(1).strip() + " ").toLowerCase(Locale.ROOT).split("\\s+", 3)
            : new String[0];
    if (words.length > 1 && words[0].matches("a?sym|bip")) {
      incoming.weightsDeclared = words[1].matches("positive|(multi)?(pos)?weighted");
      if (words[0].equals("bip")) {
        incoming.declaredBipartite();
      } else if (words[0].equals("asym")) {
        incoming.declaredDirected();
      }
    }
  }

  private static boolean isText(GraphFormat format) {
    return !List.of(GraphFormat.PARQUET, GraphFormat.ARROW, GraphFormat.XLSX, GraphFormat.BCSR)
        .contains(format);
  }

  /** Settles a file's format, unless it is at odds with the options or with an earlier file. */
  private static GraphFormat use(GraphFormat format, IncomingGraph incoming) {
    ReadOptions options = incoming.options;
    boolean table = format.isTable();
    boolean rows =
        table
            || List.of(GraphFormat.ADJLIST, GraphFormat.NTRIPLES, GraphFormat.SIF).contains(format);
    GraphFormat earlier = incoming.format;
    if (earlier != null && (!rows || isText(earlier) != isText(format))) {
      throw Problems.bad(
          "only tables and other formats of one record a line can come in several files, all of one format");
    }
    String flag = null;
    if (!table && !(options.sourceColumn + options.targetColumn).isEmpty()) {
      flag = "`source_column` and `target_column` do";
    } else if (options.sides == SideRule.PREFIX && !rows && format != GraphFormat.MTX) {
      flag = "`bipartite=true` does";
    }
    if (flag != null) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION, flag + " not apply to the format " + format);
    }
    // These formats have one set of vertices, whose ids may name their sides themselves.
    incoming.sides =
        incoming.sides == SideRule.COMPLETE && !rows && format != GraphFormat.MTX
            ? SideRule.IF_DISJOINT
            : incoming.sides;
    incoming.format = format;
    return format;
  }
}

package gosh.engine.io.source;

import gosh.engine.io.Problems;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Pattern;

/** Names the formats that people try and Gosh does not read, with a way to convert each. */
public final class UnreadFormats {
  private static final String LOAD = "load it in Python with %s, and upload the result";
  private static final String TO_TRIPLES =
      "convert it to N-Triples, as with rdflib's rdfpipe -o nt";

  /**
   * A format whose first bytes or characters match {@code start}, or whose files have {@code
   * extension}.
   */
  private record Known(String start, String extension, String name, String advice) {}

  private static final List<Known> BINARY =
      List.of(
          new Known(
              "MATLAB \\d\\.\\d MAT", "", "a MATLAB .mat file", LOAD.formatted("scipy.io.loadmat")),
          new Known("\211HDF\r\n", "", "an HDF5 file", LOAD.formatted("h5py or pandas.read_hdf")),
          new Known(
              "\223NUMPY|PK\3\4",
              "",
              "a NumPy file",
              LOAD.formatted("numpy.load or scipy.sparse.load_npz")),
          new Known(
              "FEA1\0",
              "",
              "Feather of version 1",
              "save it again with pyarrow.feather.write_feather"),
          new Known(
              "\320\317\21\340",
              "",
              "an old Excel .xls file, or one with a password",
              "save it as .xlsx or CSV"),
          new Known(
              "SQLite format 3\0",
              "",
              "an SQLite database",
              "export its edges as CSV, or upload a query's cursor from Python"),
          new Known("Obj\1", "", "an Avro file", "save it as Parquet"),
          new Known("ORC.*\0", "", "an ORC file", "save it as Parquet"),
          new Known(
              "X\n\0\0\0|RDX[23]\nX",
              "",
              "an R .rds or .RData file",
              "save its edges with write.csv"),
          new Known("7z\274\257|Rar!\32\7|\4\"M\30", "", "a 7z, RAR or LZ4 archive", "unpack it"),
          new Known("%PDF-", "", "a PDF document", "save its table as CSV"),
          new Known("\200[\2-\5]", ".pkl", "a Python pickle", LOAD.formatted("pickle.load")));

  private static final List<Known> TEXT =
      List.of(
          new Known("(?=<).*<gexf", "", "GEXF", LOAD.formatted("networkx.read_gexf")),
          new Known("(?=<).*<rdf:RDF", "", "RDF/XML", TO_TRIPLES),
          new Known("(?=<).*(?i)xgmml", "", "XGMML", "export it from Cytoscape as SIF or GraphML"),
          new Known(
              "(?=<)(?!.*<graphml).*(?i)<html",
              "",
              "HTML",
              "if it is a download's web page, fetch the raw file instead"),
          new Known(
              "\\{\\s*(?=\").*\"(nodes|links|multigraph)\"\\s*:",
              "",
              "node-link JSON",
              LOAD.formatted("networkx.node_link_graph")),
          new Known(
              "\\{\\s*\"[^\"]*\"\\s*:|\\[\\s*[\\[{]",
              "",
              "JSON",
              "save its rows as CSV, or " + LOAD.formatted("json.load or pandas.read_json")),
          new Known(
              "(#[^\n]*+\\s*+){0,99}(@prefix|@base|(?i)(prefix|base) [^\n]*<)",
              "",
              "RDF in Turtle",
              TO_TRIPLES),
          new Known(
              "(strict )?(di)?graph\\b[^\n]*\\{\\s",
              "",
              "Graphviz",
              LOAD.formatted("networkx.nx_pydot.read_dot")),
          new Known("(?i)nodedef>", "", "GDF", "export it from Gephi as GraphML"),
          new Known(
              "version https://git-lfs",
              "",
              "a Git LFS pointer",
              "fetch the file with git lfs pull"),
          new Known(
              "(c\\b[^\n]*+\n){0,99}p \\w\\w+ \\d+ \\d+\\s",
              "",
              "DIMACS",
              "if its lines of edges are alike, pass the others with `skip_lines` and choose `source_column=2` `target_column=3`"),
          new Known(
              "\\d+ \\D[^#]*\n#\r?\n\\d+ \\d",
              ".tgf",
              "Trivial Graph Format",
              "pass the lines up to the # with `skip_lines`, and give `format=edgelist`"),
          new Known(
              "(# \\S+\r?\n([^#\\s]\\S*( \\d*\\.\\d+)?\r?\n){1,99}){2}",
              ".lgl", "igraph's LGL", LOAD.formatted("igraph.Graph.Read_Lgl")),
          new Known(
              "(#[^\n]*+\n){0,99}\\S+ \\d+\r?\n\\S+ \\{('|})",
              "",
              "NetworkX's multi-line adjlist",
              LOAD.formatted("networkx.read_multiline_adjlist")));

  private UnreadFormats() {}

  /** Throws if a file is not text. Text has no NUL, unless it is UTF-16 or UTF-32. */
  public static void refuseBinary(SourceFile input, Charset encoding) {
    String start = input.start();
    if (!start.chars().allMatch(c -> c >= '\t' && c < 127)
        || start.startsWith("%PDF")
        || input.isNamed(".pkl")) {
      refuse(BINARY, input, start);
    }
    if ((start.indexOf(0) >= 0 || start.chars().filter(c -> c < '\t').count() > 2)
        && !encoding.name().matches("UTF-(16|32).*")) {
      throw Problems.bad(
          "it is neither text nor in a known binary format, but starts with %s; if it is UTF-16, say so with `encoding=UTF-16LE`"
              .formatted(Problems.quote(start.replaceAll("[^ -~]", "?"))));
    }
  }

  /** Throws if text that starts so is in a format which could pass for a table or for GraphML. */
  public static void refuseText(SourceFile input, String start) {
    // Most files are a table that starts with a number, and should not wait for the patterns.
    if (start.isEmpty()
        || !Character.isDigit(start.charAt(0))
        || start.contains("#")
        || start.contains("{")) {
      refuse(TEXT, input, start.stripLeading());
    }
  }

  private static void refuse(List<Known> formats, SourceFile input, String start) {
    for (Known format : formats) {
      if ((!format.extension.isEmpty() && input.isNamed(format.extension))
          || Pattern.compile(format.start, Pattern.DOTALL).matcher(start).lookingAt()) {
        throw Problems.bad(
            "this looks like %s, which Gosh does not read; %s"
                .formatted(format.name, format.advice));
      }
    }
  }
}

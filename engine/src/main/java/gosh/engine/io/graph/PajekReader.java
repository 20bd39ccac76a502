package gosh.engine.io.graph;

import gosh.engine.assembly.IdTable;
import gosh.engine.graph.Side;
import gosh.engine.io.Problems;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.TextInput;
import gosh.engine.io.text.Tokens;
import java.io.IOException;
import java.util.Locale;
import org.apache.commons.text.StringEscapeUtils;

/** Reads the first network of a Pajek file. */
final class PajekReader {
  private final Tokens tokens;
  private final IncomingGraph incoming;
  private final EdgeSink sink;
  private String section = "";
  private long vertices = -1;

  /** In a two-mode network, the vertices of the first mode. */
  private long firstMode;

  PajekReader(TextInput text, IncomingGraph incoming) {
    this.tokens = new Tokens(text, text.start(), Fields.WHITESPACE, false);
    this.incoming = incoming;
    this.sink = new EdgeSink(incoming);
  }

  void read() throws IOException {
    tokens.run(this::readSections);
    sink.flush();
    IncomingGraph.checkClaim(vertices, incoming.builder.size());
    sink.addVertices(Side.LEFT, 1, vertices);
    sink.flush();
  }

  private void readSections() throws IOException {
    while (tokens.nextRecord('%')) {
      if (!Double.isNaN(tokens.number()) || !tokens.string().startsWith("*")) {
        readRecord();
        sink.flushIfFull();
      } else if (!startSection(tokens.string().toLowerCase(Locale.ROOT))) {
        incoming.notices.add(
            "rest", "everything from " + Problems.quote(tokens.string()) + " on is ignored");
        return;
      }
    }
  }

  private boolean startSection(String name) throws IOException {
    section = name;
    if (vertices < 0) {
      if (name.equals("*vertices")) {
        vertices = tokens.nextInteger("a count of vertices", 0, IdTable.MAX_SIZE);
        firstMode = tokens.next() ? tokens.integer("the size of the first mode", 0, vertices) : 0;
      } else if (!name.equals("*network")) {
        throw Problems.expected("*Vertices", tokens.string());
      }
      return true;
    }
    switch (name) {
      case "*arcs", "*edges", "*arcslist", "*edgeslist" -> {}
      case "*matrix" -> readMatrix();
      case "*network", "*partition", "*vector", "*cluster", "*permutation", "*hierarchy" -> {
        return false;
      }
      default -> throw Problems.expected("*Arcs, *Edges or *Matrix", tokens.string());
    }
    return true;
  }

  private void readRecord() throws IOException {
    if (vertices < 0 || section.equals("*matrix")) {
      throw Problems.expected("a section such as *Vertices", tokens.string());
    }
    int source = vertex();
    if (section.equals("*vertices")) {
      incoming.label(
          Integer.toString(source),
          tokens.next() ? StringEscapeUtils.unescapeHtml4(tokens.string()) : "");
      return;
    }
    boolean undirected = section.startsWith("*edges");
    if (!undirected) {
      sink.declaredArc();
    }
    if (section.endsWith("list")) {
      while (tokens.next()) {
        sink.add(source, vertex(), null, undirected);
        sink.flushIfFull();
      }
    } else {
      tokens.next();
      int target = vertex();
      // A word in the weight's place, such as c or l, starts the hints for drawing.
      boolean hint =
          !tokens.next() || (Double.isNaN(tokens.number()) && tokens.string().length() <= 2);
      sink.add(source, target, hint ? "" : tokens.string(), undirected);
    }
  }

  private void readMatrix() throws IOException {
    tokens.nextLine();
    for (int row = 1; row <= (firstMode > 0 ? firstMode : vertices); row++) {
      for (int column = (int) firstMode + 1; column <= vertices; column++) {
        if (!tokens.nextAnywhere('%') || Double.isNaN(tokens.number())) {
          throw Problems.expected(
              "the entry in row " + row + ", column " + column, tokens.string());
        } else if (tokens.number() != 0) {
          sink.add(row, column, tokens.string(), false);
          sink.flushIfFull();
        }
      }
    }
  }

  private int vertex() {
    return (int) tokens.integer("a vertex", 1, vertices);
  }
}

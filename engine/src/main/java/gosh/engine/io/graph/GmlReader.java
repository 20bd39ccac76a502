package gosh.engine.io.graph;

import gosh.engine.io.Problems;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.TextInput;
import gosh.engine.io.text.Tokens;
import java.io.IOException;
import org.apache.commons.text.StringEscapeUtils;

/** Reads the Graph Modelling Language: keys with values, of which some are lists in brackets. */
final class GmlReader {
  private final Tokens tokens;
  private final IncomingGraph incoming;
  private final EdgeSink sink;
  private boolean directed;
  private boolean sawGraph;

  @FunctionalInterface
  private interface Entry {
    /** Takes a key, with the tokens at its value. A list that it does not enter is skipped. */
    void take(String key) throws IOException;
  }

  GmlReader(TextInput text, IncomingGraph incoming) {
    this.tokens = new Tokens(text, text.start(), Fields.WHITESPACE, true);
    this.incoming = incoming;
    this.sink = new EdgeSink(incoming);
  }

  void read() throws IOException {
    tokens.run(() -> readList(true, this::topEntry));
    sink.flush();
  }

  private void topEntry(String key) throws IOException {
    if (key.equals("graph") && tokens.is('[')) {
      if (sawGraph) {
        throw Problems.bad("a second graph starts here; save each in a file of its own");
      }
      sawGraph = true;
      readList(false, this::graphEntry);
    }
  }

  private void graphEntry(String key) throws IOException {
    if (key.equals("directed") && tokens.number() == 1) {
      directed = true;
      incoming.declaredDirected();
    } else if (key.equals("node") && tokens.is('[')) {
      readNode();
    } else if (key.equals("edge") && tokens.is('[')) {
      readEdge();
    }
    sink.flushIfFull();
  }

  private void readNode() throws IOException {
    String[] values = readValues("id", "label", "name");
    if (values[0].isEmpty()) {
      throw Problems.bad("a node has no id");
    }
    sink.batch.addVertex(sink.batch.key(values[0]));
    incoming.label(values[0], values[1].isEmpty() ? values[2] : values[1]);
  }

  private void readEdge() throws IOException {
    String[] values = readValues("source", "target", incoming.options.weightAttribute(), "value");
    if (values[0].isEmpty() || values[1].isEmpty()) {
      throw Problems.bad("an edge lacks its source or its target");
    }
    String weight = values[2];
    if (!weight.isEmpty()) {
      incoming.weightColumn = incoming.options.weightAttribute();
    } else if (!values[3].isEmpty() && incoming.options.weightColumn.isEmpty()) {
      if (incoming.options.requiresWeights()) {
        weight = values[3];
        incoming.weightColumn = "value";
      } else if (!incoming.options.ignoresWeights()) {
        incoming.notices.add(
            "unused", "the edges' 'value' is ignored; `weighted=true` reads it as weights");
      }
    }
    sink.add(sink.batch.key(values[0]), sink.batch.key(values[1]), weight, !directed);
  }

  /** Reads a list and returns the values of some keys, each empty if it is absent. */
  private String[] readValues(String... keys) throws IOException {
    String[] values = {"", "", "", ""};
    readList(
        false,
        key -> {
          for (int i = 0; i < keys.length; i++) {
            if (key.equalsIgnoreCase(keys[i]) && !tokens.is('[')) {
              values[i] =
                  tokens.isQuoted()
                      ? StringEscapeUtils.unescapeHtml4(tokens.string().replace("&apos;", "'"))
                      : tokens.string();
            }
          }
        });
    return values;
  }

  private void readList(boolean top, Entry entry) throws IOException {
    while (top ? tokens.nextAnywhere('#') : !next().is(']')) {
      String key = tokens.string();
      if (tokens.isQuoted() || !(Character.isLetter(key.charAt(0)) || key.charAt(0) == '_')) {
        throw Problems.expected("a key", key);
      } else if (next().is(']')) {
        throw Problems.expected("a value for " + Problems.quote(key), "]");
      }
      entry.take(key);
      for (long depth = tokens.is('[') ? 1 : 0; depth > 0; ) {
        depth += next().is('[') ? 1 : tokens.is(']') ? -1 : 0;
      }
    }
  }

  private Tokens next() throws IOException {
    if (!tokens.nextAnywhere('#')) {
      throw Problems.bad("the file ends before its brackets close");
    }
    return tokens;
  }
}

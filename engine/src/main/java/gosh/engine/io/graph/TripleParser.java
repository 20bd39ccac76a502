package gosh.engine.io.graph;

import gosh.engine.graph.Side;
import gosh.engine.io.Escapes;
import gosh.engine.io.Problems;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.ParallelRecords;
import gosh.engine.io.text.RecordParser;
import gosh.engine.io.text.TextInput;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads N-Triples and N-Quads. An edge joins a subject and an object, unless that is a literal. */
final class TripleParser extends RecordParser {
  private static final String RESOURCE = "<[^<>\\s]*+>|_:[^\\s<]*[^\\s<.]";

  /** A statement, up to the start of a literal or else to its end. */
  static final Pattern STATEMENT =
      Pattern.compile(
          "\\s*(%1$s)\\s*<([^<>\\s]*+)>\\s*(?:\"|(%1$s)\\s*(?:%1$s)?\\s*\\.\\s*(?:#|$))"
              .formatted(RESOURCE));

  /** Subject, predicate, object, graph, full stop and the start of a comment. */
  private static final int MOST_FIELDS = 6;

  private final IncomingGraph incoming;
  private final EdgeSink sink;

  private TripleParser(IncomingGraph incoming) {
    super(Fields.literal());
    this.incoming = incoming;
    this.sink = new EdgeSink(incoming);
  }

  static void read(TextInput text, IncomingGraph incoming) {
    incoming.marks.declaredRelations();
    incoming.declaredDirected();
    new ParallelRecords(text, text.start(), Fields.WHITESPACE)
        .parse(() -> new TripleParser(incoming), incoming.workers);
  }

  @Override
  protected void record() {
    if (fields.string(0).startsWith("#")) {
      return;
    }
    StringBuilder start = new StringBuilder();
    for (int field = 0; field < Math.min(fields.count, MOST_FIELDS); field++) {
      start.append(fields.string(field)).append(' ');
    }
    Matcher statement = STATEMENT.matcher(start);
    if (!statement.lookingAt()) {
      throw Problems.bad(
          "expected a subject, a predicate, an object and a full stop, as in N-Triples");
    }
    int subject = key(statement.group(1), Side.LEFT);
    if (statement.group(3) == null) {
      sink.count(EdgeSink.Event.LITERAL);
      sink.batch.addVertex(subject);
    } else {
      sink.batch.addEdge(subject, key(statement.group(3), Side.RIGHT));
      sink.batch.mark(0, 0, incoming.marks.tagOf(Escapes.undo(statement.group(2))));
    }
  }

  @Override
  protected void prepare() {
    incoming.builder.prepare(sink.batch);
  }

  @Override
  protected void commit(long firstLine) {
    sink.flush();
  }

  private int key(String term, Side side) {
    String id = term.startsWith("<") ? Escapes.undo(term.substring(1, term.length() - 1)) : term;
    return sink.key(side, id);
  }
}

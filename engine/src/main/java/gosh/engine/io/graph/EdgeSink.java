package gosh.engine.io.graph;

import gosh.engine.assembly.EdgeBatch;
import gosh.engine.assembly.SideRule;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.io.MissingWords;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.table.Cell;
import gosh.engine.io.text.Numbers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Where one thread puts the edges it has parsed. The rules for weights are here. */
final class EdgeSink {
  final EdgeBatch batch;

  private final IncomingGraph incoming;
  private final long[] counts = new long[Event.values().length];

  /** What is counted for a notice. */
  enum Event {
    NO_WEIGHT,
    ZERO_WEIGHT,
    NO_SOURCE,
    NO_TARGET,
    NO_ENDS,
    NO_TIME,
    LITERAL;

    /**
     * Tells of so many, in a graph whose missing weights became {@code missing}, or 0 if it has no
     * weights.
     */
    void notice(long count, float missing, IncomingGraph incoming) {
      String end =
          Problems.printable(this == NO_SOURCE ? incoming.sourceColumn : incoming.targetColumn);
      String text =
          switch (this) {
            case NO_WEIGHT ->
                Problems.count(count, "edge")
                    + " without a weight got "
                    + (missing == 1 ? "weight 1" : "the median of the others, " + missing);
            case ZERO_WEIGHT ->
                Problems.count(count, "edge") + " of weight 0 left out, with the vertices kept";
            case NO_SOURCE, NO_TARGET ->
                Problems.count(count, "row")
                    + " with one end empty gave a vertex and no edge"
                    + (incoming.header.isEmpty() ? "" : ": there is no " + end);
            case NO_ENDS -> Problems.count(count, "row") + " with both ends empty gave nothing";
            case NO_TIME ->
                Problems.count(count, "row")
                    + " without a time "
                    + (incoming.options.areAdditions ? "happened now" : "came before all others");
            case LITERAL ->
                Problems.count(count, "triple") + " with a literal for an object gave no edge";
          };
      if (this == NO_TIME
          ? !incoming.marks.timeColumn.isEmpty()
          : this != NO_WEIGHT || missing > 0) {
        incoming.notices.add(name(), text);
      }
    }
  }

  EdgeSink(IncomingGraph incoming) {
    this.incoming = incoming;
    this.batch = new EdgeBatch(incoming.sides.keepsApart());
  }

  /** Returns the value of a weight that is not missing. */
  static double parseWeight(String text, byte decimal) {
    double plain = decimal == ',' ? Double.NaN : Numbers.parse(text);
    double weight = Double.isNaN(plain) ? Numbers.parseLocal(text, decimal) : plain;
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Boolean.parseBoolean(text) ? 1 : 0;
    } else if (Double.isNaN(weight)) {
      throw Problems.bad(
          "the weight "
              + Problems.quote(text)
              + " is not a number (`weighted=false` ignores weights)");
    }
    return weight;
  }

  /** Returns the key of an id in the column of a side. */
  int key(Side side, String id) {
    ReadOptions.SidedIds known = incoming.options.addedTo;
    if (known != null
        && known.shareNoName()
        && incoming.sides == SideRule.COMPLETE
        && Numbers.natural(id) < 0
        && known.ids().vertexOf(side.opposite().prefix() + id) >= 0) {
      throw Problems.bad(
          "%s is on the %s side, and stands in the column of the %s; to link within one side, upload the graph with `bipartite=false`, or to add a second vertex of that name, write %s"
              .formatted(
                  Problems.quote(id), side.opposite(), side, Problems.quote(side.prefix() + id)));
    }
    return incoming.sides == SideRule.COMPLETE && Sides.prefixOf(id) != null
        ? batch.key(id)
        : batch.key(side, id);
  }

  int key(Side side, Cell cell, int item) {
    return incoming.sides == SideRule.COMPLETE
        ? key(side, cell.text(item))
        : cell.key(item, side, batch);
  }

  /** Adds an edge, whose weight is missing if it is NaN. */
  void add(int source, int target, double weight) {
    if (Double.isNaN(weight)) {
      count(Event.NO_WEIGHT);
      batch.addEdge(source, target);
      return;
    } else if (weight < 0 || weight > Float.MAX_VALUE) {
      throw Problems.bad(
          "the weight %s is %s (`weighted=false` ignores weights)"
              .formatted(weight, weight < 0 ? "negative" : "too large"));
    } else if (weight == 0) {
      count(Event.ZERO_WEIGHT);
    }
    batch.addEdge(source, target, weight == 0 ? 0 : Math.max((float) weight, Float.MIN_NORMAL));
  }

  /**
   * Adds an edge of a format that has its own notation for weights and direction.
   *
   * @param weight empty if this edge has none, or null if none has
   * @param undirected whether the file says so, in which case a directed graph gets two arcs
   */
  void add(int source, int target, @Nullable String weight, boolean undirected) {
    if (weight == null || incoming.options.ignoresWeights()) {
      batch.addEdge(source, target);
    } else {
      add(
          source,
          target,
          MissingWords.isAny(weight) ? Double.NaN : parseWeight(weight, incoming.options.decimal));
    }
    if (undirected && incoming.builder.isDirected() && source != target) {
      add(target, source, weight, false);
    }
  }

  /**
   * Notes that the file calls the next edge directed, before its keys are made. Any earlier ones
   * were not.
   */
  void declaredArc() {
    if (incoming.awaitsDirection()) {
      flush();
      incoming.builder.becomeDirected(true);
    }
  }

  /** Adds vertices that a header has numbered. */
  void addVertices(Side side, long first, long last) {
    for (long number = first; number <= last; number++) {
      batch.addVertex(batch.key(side, number));
      flushIfFull();
    }
  }

  @SuppressWarnings("EnumOrdinal")
  void count(Event event) {
    counts[event.ordinal()]++;
  }

  /** Hands the edges on if they are many. Their keys then no longer hold. */
  void flushIfFull() {
    if (batch.isFull()) {
      flush();
    }
  }

  /** Hands the edges on. Only one sink may do so at a time. */
  void flush() {
    incoming.workers.checkCancelled();
    incoming.builder.add(batch);
    for (int event = 0; event < counts.length; event++) {
      if (counts[event] > 0) {
        incoming.events.merge(Event.values()[event], counts[event], Long::sum);
      }
    }
    Arrays.fill(counts, 0);
  }
}

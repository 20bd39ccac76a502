package gosh.engine.attribute;

import gosh.engine.assembly.IdTable;
import gosh.engine.graph.IntLists;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Problems;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Space;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Collects cells off the heap, and makes {@link Attributes} of them. For one thread. */
public final class AttributeBuilder implements AutoCloseable {
  private static final int MOST_COLUMNS = 200;
  private static final int BLOCK = 1 << 15;

  private final Space space;
  private final Arena scratch;
  private final IdTable keys;
  private final Map<String, Cells> columns = new LinkedHashMap<>();

  /** One column on its way. */
  final class Cells {
    private final IdTable values = new IdTable(space);

    // Pairs of a row and a code.
    private final List<Ints> blocks = new ArrayList<>();
    private long size;
    private boolean isList;

    // The rows that have been given a cell here, even an empty one.
    private final BitSet given = new BitSet();

    /** Notes that a row has a cell here, and returns false if it had one already. */
    boolean open(int row) {
      boolean fresh = !given.get(row);
      given.set(row);
      return fresh;
    }

    void add(int row, String value) {
      if (size % BLOCK == 0) {
        blocks.add(Ints.allocate(scratch, BLOCK));
      }
      blocks.getLast().set(size++ % BLOCK, row);
      blocks.getLast().set(size++ % BLOCK, values.intern(value));
    }

    private Attribute build(String name, Arena owner) {
      IntLists codes =
          IntLists.group(
              keys.size(),
              sink -> {
                for (long at = 0; at < size; at += 2) {
                  Ints block = blocks.get((int) (at / BLOCK));
                  sink.add(block.get(at % BLOCK), block.get(at % BLOCK + 1));
                }
              },
              owner);
      try (VertexIds distinct = values.toIds()) {
        return Attribute.of(name, isList, distinct, codes, owner);
      }
    }
  }

  public AttributeBuilder(Space space) {
    this.space = space;
    this.scratch = space.inOrder(0);
    this.keys = new IdTable(space);
  }

  /** Adds the cells of earlier attributes that none here replace, but for some of their rows. */
  public void addOlder(Attributes older, IntPredicate dropped) {
    int[] rows =
        IntStream.range(0, older.keys().size())
            .map(row -> dropped.test(row) ? -1 : row(older.keys().id(row)))
            .toArray();
    for (Attribute column : older.columns()) {
      Cells cells = column(column.name(), column.isList());
      for (int row = 0; row < rows.length; row++) {
        for (int code :
            rows[row] >= 0 && cells.open(rows[row]) ? column.codes().list(row) : new int[0]) {
          cells.add(rows[row], column.values().id(code));
        }
      }
    }
  }

  /** Returns the attributes, which live until this closes. */
  public Attributes build() {
    try (VertexIds ids = keys.toIds()) {
      return new Attributes(
          ids.copy(scratch),
          columns.entrySet().stream()
              .map(column -> column.getValue().build(column.getKey(), scratch))
              .toList());
    }
  }

  @Override
  public void close() {
    columns.values().forEach(cells -> cells.values.close());
    keys.close();
    scratch.close();
  }

  int row(String key) {
    return keys.intern(key);
  }

  Cells column(String name, boolean isList) {
    if (columns.size() == MOST_COLUMNS && !columns.containsKey(name)) {
      throw Problems.tooLarge("that would make over the limit of " + MOST_COLUMNS + " attributes");
    }
    Cells cells = columns.computeIfAbsent(name, _ -> new Cells());
    cells.isList |= isList;
    return cells;
  }
}

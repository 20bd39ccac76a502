package gosh.engine.io.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows and columns, whether they come from text, from a binary file or from a client's frame. */
public interface Table {
  /** The rows at the top from which the meaning of columns is guessed. */
  int SAMPLE_ROWS = 200;

  /** What a column is declared to hold. Text files declare nothing, so theirs are plain. */
  enum Kind {
    PLAIN,
    TIME,
    LIST,
    /** Records, maps and whatever else cannot be read as text or numbers. */
    OTHER
  }

  /** Takes the rows of a table. */
  @FunctionalInterface
  interface Rows {
    /** Takes one row's cells in the chosen columns. They are reused for the next row. */
    void add(List<Cell> row);

    /**
     * Returns how many of the chosen columns, from the first, hold ids and so must be in each row.
     */
    default int idColumns() {
      return 1;
    }

    /**
     * Returns a taker for one of several threads that read these columns of text, or null if there
     * is none.
     */
    default @Nullable Share share(TextTable text, List<Integer> columns) {
      return null;
    }
  }

  /**
   * Takes one thread's share of the rows of text, a chunk at a time, as a {@link RecordParser}
   * does.
   */
  interface Share extends Rows {
    /** Returns the parser of the rows that need no cells, if there can be any. */
    @Nullable PlainRows shortcut();

    void prepare();

    void commit();
  }

  /** Returns the names of the columns, or nothing if there is no header. */
  List<String> names();

  default int width() {
    return names().size();
  }

  /** Returns a column's name, or its number from 1 if it has none. */
  default String label(int column) {
    return column < names().size() && !names().get(column).isEmpty()
        ? names().get(column)
        : Integer.toString(column + 1);
  }

  default Kind kind(int column) {
    return Kind.PLAIN;
  }

  /**
   * Returns a column's values in the first rows: of a list the first, and "" where one is missing.
   */
  List<String> sample(int column);

  /**
   * Hands on each row, and adds its place to any error. Call this once, after any {@link #sample}.
   */
  void read(List<Integer> columns, Rows rows);
}

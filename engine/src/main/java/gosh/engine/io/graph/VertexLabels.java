package gosh.engine.io.graph;

import gosh.engine.assembly.IdTable;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Problems;
import gosh.kernels.memory.Space;
import org.jspecify.annotations.Nullable;

/** The labels of vertices that edges refer to by number, to stand in for those numbers. */
final class VertexLabels implements AutoCloseable {
  private final Space space;
  private final IdTable numbers;
  private final IdTable labels;
  private @Nullable String fault;

  VertexLabels(Space space) {
    this.space = space;
    this.numbers = new IdTable(space);
    this.labels = new IdTable(space);
  }

  /** Declares a vertex, whose label may be empty. */
  void declare(String number, String label) {
    if (fault != null || label.isEmpty()) {
      return;
    }
    int index = numbers.size();
    if (numbers.intern(number) != index) {
      fault = "vertex " + Problems.quote(number) + " is declared twice";
    } else if (labels.intern(label) != index) {
      fault = "the label " + Problems.quote(label) + " is used twice";
    }
  }

  boolean isEmpty() {
    return numbers.size() == 0;
  }

  /** Returns why the labels cannot name these vertices, or null if they can. */
  @Nullable String fault(VertexIds ids) {
    return fault != null || numbers.size() == ids.size()
        ? fault
        : "only %d of the %d vertices have a label".formatted(numbers.size(), ids.size());
  }

  /** Returns the labels of the same vertices. */
  VertexIds rename(VertexIds ids) {
    try (IdTable renamed = new IdTable(space);
        VertexIds byNumber = labels.toIds()) {
      for (int vertex = 0; vertex < ids.size(); vertex++) {
        renamed.intern(byNumber.id(numbers.intern(ids.id(vertex))));
      }
      return renamed.toIds();
    }
  }

  @Override
  public void close() {
    numbers.close();
    labels.close();
  }
}

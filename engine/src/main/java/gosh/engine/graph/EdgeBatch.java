package gosh.engine.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.GoshException;
import java.util.Arrays;

/**
 * Edges that one thread collects on the heap, to hand to a {@link GraphBuilder} together.
 *
 * <p>Ids travel as keys, which hold until the batch is handed over. The key of a plain integer from
 * 0 to {@link Integer#MAX_VALUE} is that integer, so a parser may pass it as it is.
 */
public final class EdgeBatch {
  // Two keys an edge. A lone vertex is a loop, told from real ones only by being counted.
  int[] ends = new int[2048];
  float[] weights = new float[0];
  int size;
  int loneVertices;
  boolean weighted;

  // A negative key is the complement of an index into these.
  final TextKeys texts = new TextKeys();

  // Whether the other keys have become the numbers of an IdTable, and if so which ends have not.
  boolean lookedUp;
  int[] unknown = new int[0];
  int unknownCount;

  /** Returns the key of the id in {@code id[from, to)}, which must be valid UTF-8. */
  public int key(byte[] id, int from, int to) {
    long value = PlainIntegers.parse(id, from, to);
    if (value >= 0 && value <= Integer.MAX_VALUE) {
      return (int) value;
    }
    return ~texts.add(id, from, to);
  }

  public int key(String id) {
    byte[] bytes = id.getBytes(UTF_8);
    return key(bytes, 0, bytes.length);
  }

  public int key(long id) {
    return id >= 0 && id <= Integer.MAX_VALUE ? (int) id : key(Long.toString(id));
  }

  /** Adds an edge, which has weight 1 if others have weights. */
  public void addEdge(int sourceKey, int targetKey) {
    int at = 2 * size;
    if (at == ends.length) {
      ends = Arrays.copyOf(ends, 2 * at);
    }
    ends[at] = sourceKey;
    ends[at + 1] = targetKey;

    if (weighted) {
      setWeight(size, 1);
    }
    size++;
  }

  /** Adds an edge, or only its vertices if the weight is 0. */
  public void addEdge(int sourceKey, int targetKey, float weight) {
    if (!(weight >= 0 && weight <= Float.MAX_VALUE)) {
      throw new GoshException(
          GoshException.Kind.BAD_INPUT,
          "a weight must be finite and not negative, but one is " + weight);
    }
    if (!weighted) {
      weighted = true;
      setWeight(size, 1);
      Arrays.fill(weights, 0, size, 1);
    }
    if (weight == 0) {
      addVertex(sourceKey);
      addVertex(targetKey);
    } else {
      addEdge(sourceKey, targetKey);
      weights[size - 1] = weight;
    }
  }

  /** Adds the edges in {@code keys[0, count)}, a source and a target each. */
  public void addEdges(int[] keys, int count) {
    int at = 2 * size;
    if (at + count > ends.length) {
      ends = Arrays.copyOf(ends, 2 * (at + count));
    }
    System.arraycopy(keys, 0, ends, at, count);
    for (int edge = size; weighted && edge < size + count / 2; edge++) {
      setWeight(edge, 1);
    }
    size += count / 2;
  }

  /** Makes sure that a vertex exists, even if no edge touches it. */
  public void addVertex(int key) {
    addEdge(key, key);
    loneVertices++;
  }

  /** Returns whether the batch is large enough to be handed over. */
  public boolean isFull() {
    return size >= 8192 || texts.bytes() >= 1 << 20;
  }

  /** Forgets all edges and keys. */
  public void clear() {
    size = 0;
    loneVertices = 0;
    weighted = false;
    texts.count = 0;
    lookedUp = false;
  }

  /** Gives every end a key of text. */
  void spellIntegers() {
    byte[] digits = new byte[PlainIntegers.MAX_BYTES];
    for (int i = 0; i < 2 * size; i++) {
      if (ends[i] >= 0) {
        ends[i] = ~texts.add(digits, 0, PlainIntegers.format(ends[i], digits, 0));
      }
    }
  }

  int largestKey() {
    int largest = 0;
    for (int i = 0, count = 2 * size; i < count; i++) {
      // A branch that is seldom taken costs less than a chain of maxima.
      if (ends[i] > largest) {
        largest = ends[i];
      }
    }
    return largest;
  }

  private void setWeight(int edge, float weight) {
    if (edge >= weights.length) {
      weights = Arrays.copyOf(weights, ends.length);
    }
    weights[edge] = weight;
  }
}

package gosh.engine.assembly;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.GoshException;
import gosh.engine.graph.Side;
import gosh.engine.ids.PlainIntegers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Edges that one thread collects on the heap, to hand to a {@link GraphBuilder} together.
 *
 * <p>Ids travel as keys, which hold until the batch is handed over. The key of a plain integer from
 * 0 to {@link Integer#MAX_VALUE} is that integer, so a parser may pass it as it is. In a
 * <em>sided</em> batch it is {@link #sidedKey} instead, so that user 5 and item 5 differ without
 * being spelt out.
 */
public final class EdgeBatch {
  static final byte[] LEFT = Side.LEFT.prefix().getBytes(UTF_8);
  static final byte[] RIGHT = Side.RIGHT.prefix().getBytes(UTF_8);

  // Two keys an edge. A lone vertex is a loop, told from real ones only by being counted.
  int[] ends = new int[2048];
  float[] weights = new float[0];
  // The marks of the first edges, for EventMarks. The others have none.
  long[] times = new long[0];
  int[] tags = new int[0];
  int marked;

  int size;
  int loneVertices;
  boolean weighted;

  // A negative key is the complement of an index into these.
  final TextKeys texts = new TextKeys();

  // Whether the other keys have become the numbers of an IdTable, and if so which ends have not.
  boolean lookedUp;
  int[] unknown = new int[0];
  int unknownCount;

  final boolean sided;
  private byte[] spelt = new byte[64];

  public EdgeBatch() {
    this(false);
  }

  /** Creates a batch in which, if it is {@code sided}, each id gets the prefix of its side. */
  public EdgeBatch(boolean sided) {
    this.sided = sided;
  }

  public boolean isSided() {
    return sided;
  }

  /** Returns the key in a sided batch of an integer from 0 to 2 to the 30. */
  public static int sidedKey(Side side, int id) {
    return id << 1 | (side == Side.LEFT ? 0 : 1);
  }

  /** Writes the id that such a key stands for, and returns its length. */
  static int spell(long key, byte[] into) {
    byte[] prefix = (key & 1) == 0 ? LEFT : RIGHT;
    System.arraycopy(prefix, 0, into, 0, prefix.length);
    return PlainIntegers.format(key >> 1, into, prefix.length);
  }

  /** Returns the key of an id in the column of a side. */
  public int key(Side side, byte[] id, int from, int to) {
    if (!sided) {
      return key(id, from, to);
    }
    long value = PlainIntegers.parse(id, from, to);
    if (value >= 0 && value < 1 << 30) {
      return sidedKey(side, (int) value);
    }
    IdTable.checkLength(to - from);
    return prefixed(side, id, from, to);
  }

  public int key(Side side, String id) {
    byte[] bytes = id.getBytes(UTF_8);
    return key(side, bytes, 0, bytes.length);
  }

  public int key(Side side, long id) {
    if (!sided) {
      return key(id);
    }
    return id >= 0 && id < 1 << 30 ? sidedKey(side, (int) id) : key(side, Long.toString(id));
  }

  /** Returns the key of the id in {@code id[from, to)}, which must be valid UTF-8. */
  public int key(byte[] id, int from, int to) {
    long value = PlainIntegers.parse(id, from, to);
    if (value >= 0 && value <= Integer.MAX_VALUE && !sided) {
      return (int) value;
    }
    return ~texts.add(id, from, to);
  }

  public int key(String id) {
    byte[] bytes = id.getBytes(UTF_8);
    return key(bytes, 0, bytes.length);
  }

  public int key(long id) {
    return id >= 0 && id <= Integer.MAX_VALUE && !sided ? (int) id : key(Long.toString(id));
  }

  /** Adds an edge without a weight. If others have one, it gets the builder's missing weight. */
  public void addEdge(int sourceKey, int targetKey) {
    int at = 2 * size;
    if (at == ends.length) {
      ends = Arrays.copyOf(ends, 2 * at);
    }
    ends[at] = sourceKey;
    ends[at + 1] = targetKey;

    if (weighted) {
      setWeight(size, 0);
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
    startWeights();
    if (weight == 0) {
      addVertex(sourceKey);
      addVertex(targetKey);
    } else {
      addEdge(sourceKey, targetKey);
      weights[size - 1] = weight;
    }
  }

  /**
   * Adds the edges in {@code keys[0, count)}, a source and a target each, and any weights above 0.
   */
  public void addEdges(int[] keys, float @Nullable [] given, int count) {
    int at = 2 * size;
    if (at + count > ends.length) {
      ends = Arrays.copyOf(ends, 2 * (at + count));
    }
    System.arraycopy(keys, 0, ends, at, count);
    if (given != null && count > 0) {
      startWeights();
      setWeight(size + count / 2 - 1, 0);
      System.arraycopy(given, 0, weights, size, count / 2);
    }
    for (int edge = size; weighted && given == null && edge < size + count / 2; edge++) {
      setWeight(edge, 0);
    }
    size += count / 2;
  }

  /** Makes sure that a vertex exists, even if no edge touches it. */
  public void addVertex(int key) {
    addEdge(key, key);
    loneVertices++;
  }

  /**
   * Gives a time and a tag, as {@link EventMarks} has them, to the edge that was added so many
   * before the last. Earlier edges come first.
   */
  public void mark(int back, long time, int tag) {
    int edge = size - 1 - back;
    if (edge >= tags.length) {
      times = Arrays.copyOf(times, ends.length);
      tags = Arrays.copyOf(tags, ends.length);
    }
    while (marked < edge) {
      tags[marked++] = 0;
    }
    times[edge] = time;
    tags[marked++] = tag;
  }

  /** Returns whether the batch is large enough to be handed over. */
  public boolean isFull() {
    return size >= 8192 || texts.bytes() >= 1 << 20;
  }

  /** Forgets all edges and keys. */
  public void clear() {
    size = 0;
    marked = 0;
    loneVertices = 0;
    weighted = false;
    texts.count = 0;
    lookedUp = false;
  }

  /** Gives every end a key of text. */
  void spellIntegers() {
    for (int i = 0; i < 2 * size; i++) {
      if (ends[i] >= 0) {
        ends[i] =
            ~texts.add(
                spelt, 0, sided ? spell(ends[i], spelt) : PlainIntegers.format(ends[i], spelt, 0));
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

  private int prefixed(Side side, byte[] id, int from, int to) {
    byte[] prefix = side == Side.LEFT ? LEFT : RIGHT;
    int length = prefix.length + to - from;
    spelt = length + Long.BYTES > spelt.length ? new byte[2 * length] : spelt;
    System.arraycopy(prefix, 0, spelt, 0, prefix.length);
    System.arraycopy(id, from, spelt, prefix.length, to - from);
    return ~texts.add(spelt, 0, length);
  }

  private void startWeights() {
    if (!weighted) {
      weighted = true;
      setWeight(size, 0);
      Arrays.fill(weights, 0, size, 0);
    }
  }

  private void setWeight(int edge, float weight) {
    if (edge >= weights.length) {
      weights = Arrays.copyOf(weights, ends.length);
    }
    weights[edge] = weight;
  }
}

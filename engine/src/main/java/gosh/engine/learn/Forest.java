package gosh.engine.learn;

import gosh.kernels.scan.TreeKernel;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A sum of decision trees, of a bias and of multiples of a few features, which predicts log-odds.
 * It is immutable.
 */
public final class Forest {
  static final int DEPTH = 6;
  static final int LEAVES = 1 << DEPTH;

  private static final int TREE_BYTES = 8 * DEPTH + 4 * LEAVES;

  /**
   * An oblivious tree: all nodes of a level ask the same question, so the answers are the bits of
   * the leaf's number and finding it takes no branch.
   */
  static final class Tree {
    final int[] features = new int[DEPTH];
    final float[] thresholds = new float[DEPTH];
    final float[] leaves = new float[LEAVES];
  }

  private final List<Tree> trees;
  private final float bias;
  private final Map<Integer, Float> slopes;

  Forest(List<Tree> trees, float bias, Map<Integer, Float> slopes) {
    this.slopes = new TreeMap<>(slopes);
    this.trees = List.copyOf(trees);
    this.bias = bias;
  }

  public int size() {
    return trees.size();
  }

  /** Returns columns with room for {@code count} things, as {@link #predict} takes them. */
  public static float[][] columns(int features, int count) {
    return new float[features][TreeKernel.padded(count)];
  }

  /**
   * Predicts {@code count} things at once.
   *
   * @param columns holds feature {@code f} of thing {@code i} at {@code [f][i]}
   */
  public float[] predict(float[][] columns, int count) {
    float[] sums = new float[count];
    Arrays.fill(sums, bias);
    slopes.forEach(
        (feature, slope) -> {
          for (int i = 0; i < count; i++) {
            sums[i] += slope * columns[feature][i];
          }
        });
    int[] leaves = new int[TreeKernel.padded(count)];
    for (Tree tree : trees) {
      TreeKernel.best().findLeaves(columns, tree.features, tree.thresholds, leaves);
      for (int i = 0; i < count; i++) {
        sums[i] += tree.leaves[leaves[i]];
      }
    }
    return sums;
  }

  /** Returns all that there is to store. */
  public MemorySegment segment() {
    byte[] bytes = new byte[8 + 8 * slopes.size() + trees.size() * TREE_BYTES];
    ByteBuffer out = ByteBuffer.wrap(bytes).putFloat(bias).putInt(slopes.size());
    slopes.forEach((feature, slope) -> out.putInt(feature).putFloat(slope));
    for (Tree tree : trees) {
      for (int level = 0; level < DEPTH; level++) {
        out.putInt(tree.features[level]).putFloat(tree.thresholds[level]);
      }
      for (float leaf : tree.leaves) {
        out.putFloat(leaf);
      }
    }
    return MemorySegment.ofArray(bytes);
  }

  /** Reads a {@link #segment}. */
  public static Forest read(MemorySegment stored) {
    ByteBuffer in = stored.asByteBuffer();
    float bias = in.getFloat();
    Map<Integer, Float> slopes = new TreeMap<>();
    for (int left = in.getInt(); left > 0; left--) {
      slopes.put(in.getInt(), in.getFloat());
    }
    List<Tree> trees = new ArrayList<>();
    while (in.hasRemaining()) {
      Tree tree = new Tree();
      for (int level = 0; level < DEPTH; level++) {
        tree.features[level] = in.getInt();
        tree.thresholds[level] = in.getFloat();
      }
      for (int leaf = 0; leaf < LEAVES; leaf++) {
        tree.leaves[leaf] = in.getFloat();
      }
      trees.add(tree);
    }
    return new Forest(trees, bias, slopes);
  }
}

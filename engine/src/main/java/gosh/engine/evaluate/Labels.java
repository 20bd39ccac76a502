package gosh.engine.evaluate;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.io.Problems;
import gosh.engine.io.text.Numbers;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The classes of some vertices. A vertex may have several. */
public final class Labels {
  private static final int FEWEST_VERTICES = 4;
  private static final int MOST_CLASSES = 10_000;
  private static final Set<String> UNLABELLED = Set.of("-1", "-1.0");

  // The labelled vertices, and for each the sorted numbers of its classes.
  public final int[] vertices;
  public final int[][] classes;
  public final int classCount;

  /** The name of each class. */
  public final List<String> names;

  private Labels(int[] vertices, int[][] classes, List<String> names) {
    this.names = names;
    this.vertices = vertices;
    this.classes = classes;
    this.classCount = names.size();
  }

  /**
   * Returns labels that give {@code vertices[i]} the class {@code classes.get(i)}. Beside several
   * classes that are numbered from 0 or 1, -1 is no class, as in scikit-learn.
   */
  public static Labels of(int[] vertices, List<String> classes) {
    if (vertices.length != classes.size()) {
      throw new GoshException(
          Kind.BAD_OPTION,
          "the labels have %d vertices but %d classes".formatted(vertices.length, classes.size()));
    }
    List<String> others =
        classes.stream().distinct().filter(name -> !UNLABELLED.contains(name)).toList();
    if (others.size() > 1
        && !Collections.disjoint(classes, UNLABELLED)
        && others.stream().allMatch(name -> Numbers.parse(name) >= 0)) {
      int[] kept =
          IntStream.range(0, vertices.length)
              .filter(i -> !UNLABELLED.contains(classes.get(i)))
              .toArray();
      return of(
          IntStream.of(kept).map(i -> vertices[i]).toArray(),
          IntStream.of(kept).mapToObj(classes::get).toList());
    }
    Map<String, Integer> numbers = new LinkedHashMap<>();
    long[] all = new long[vertices.length];
    for (int i = 0; i < all.length; i++) {
      numbers.putIfAbsent(classes.get(i), numbers.size());
      all[i] = (long) vertices[i] << 32 | numbers.getOrDefault(classes.get(i), 0);
    }
    long[] pairs = Arrays.stream(all).sorted().distinct().toArray();
    int[] labelled = Arrays.stream(pairs).mapToInt(pair -> (int) (pair >> 32)).distinct().toArray();
    if (labelled.length < FEWEST_VERTICES || numbers.size() < 2 || numbers.size() > MOST_CLASSES) {
      throw new GoshException(
          Kind.BAD_OPTION,
          "labels need at least %d vertices and from 2 to %d classes, but these have %d and %d"
              .formatted(FEWEST_VERTICES, MOST_CLASSES, labelled.length, numbers.size()));
    }
    if (numbers.size() == pairs.length) {
      throw new GoshException(
          Kind.BAD_OPTION,
          "each class has one vertex, as %s does, so none can be predicted; are these the vertices' names?"
              .formatted(Problems.quote(classes.getFirst())));
    }
    int[][] owned = new int[labelled.length][];
    for (int i = 0, end = 0; i < owned.length; i++) {
      int start = end;
      while (end < pairs.length && pairs[end] >> 32 == labelled[i]) {
        end++;
      }
      owned[i] = Arrays.stream(pairs, start, end).mapToInt(pair -> (int) pair).toArray();
    }
    return new Labels(labelled, owned, List.copyOf(numbers.keySet()));
  }

  /** Returns whether the labelled vertex at {@code index} is of a class. */
  boolean has(int index, int label) {
    return Arrays.binarySearch(classes[index], label) >= 0;
  }
}

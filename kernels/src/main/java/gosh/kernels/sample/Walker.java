package gosh.kernels.sample;

import gosh.kernels.memory.Longs;
import org.jspecify.annotations.Nullable;

/** Draws {@link Positives} in batches. It is scratch space, for one thread at a time. */
public final class Walker {
  /** The most samples in a batch. */
  public static final int BATCH = 1024;

  /** A prime above any batch's size, so that stepping by it visits every sample once. */
  private static final int SHUFFLE = 1_618_033_999;

  private static final int USUAL_QUOTA = 8;

  private final int[] sources = new int[BATCH];
  private final int[] ends = new int[BATCH];
  private final int[] unfinished = new int[BATCH];
  private final int[] slots = new int[BATCH];
  private final int[] positions = new int[BATCH];
  private final long[] arcs = new long[BATCH];
  private final long[] arcEnds = new long[BATCH];
  private final int[] reached = new int[BATCH];

  /** Takes the first {@code count} samples of two arrays, which the walker then overwrites. */
  @FunctionalInterface
  public interface Sink {
    /**
     * Takes a batch.
     *
     * @param seed a seed of the batch's own, for any further draws
     */
    void accept(int[] sources, int[] positives, int count, long seed);
  }

  /** Draws the samples of the sources {@code from} up to {@code to}, in the sweep {@code seed}. */
  public void draw(Positives positives, int from, int to, long seed, Sink sink) {
    long batchSeed = SplitMix.at(~seed, from);
    int count = 0;
    for (int source = from; source < to; source++) {
      int quota = positives.quota(source, seed);
      if (quota <= USUAL_QUOTA && count + USUAL_QUOTA < BATCH) {
        // Writing too many costs less than a loop whose end cannot be foreseen.
        for (int i = 0; i < USUAL_QUOTA; i++) {
          sources[count + i] = source;
        }
        count += quota;
        continue;
      }
      for (int left = quota; left > 0; left--) {
        sources[count++] = source;
        if (count == BATCH) {
          batchSeed = finish(positives, count, batchSeed, sink);
          count = 0;
        }
      }
    }
    if (count > 0) {
      finish(positives, count, batchSeed, sink);
    }
  }

  private long finish(Positives positives, int count, long seed, Sink sink) {
    walk(positives, count, SplitMix.at(seed, 0));
    sink.accept(sources, ends, count, SplitMix.at(seed, 1));
    return SplitMix.at(seed, 2);
  }

  /** Walks from each source, and again from those whose walk came back to them. */
  private void walk(Positives positives, int count, long seed) {
    for (int i = 0; i < count; i++) {
      unfinished[i] = i;
    }
    for (int attempt = 0, left = count; left > 0; attempt++) {
      long attemptSeed = SplitMix.at(seed, attempt);
      shuffle(left, attemptSeed);
      advance(positives, left, attemptSeed);
      left = settle(left);
    }
  }

  private void shuffle(int count, long seed) {
    int step = SHUFFLE % count;
    for (int i = 0, at = SplitMix.below(seed, count); i < count; i++) {
      slots[i] = unfinished[at];
      positions[i] = sources[slots[i]];
      at += step - count;
      at += count & (at >> 31);
    }
  }

  /*
   * All walks advance together, so that their cache misses overlap instead of following one
   * another. They are in random order, so those that go on can simply be the first ones, and no
   * loop branches on a draw.
   */
  private void advance(Positives positives, int count, long seed) {
    for (int round = 0, active = count; active > 0; round++) {
      long roundSeed = SplitMix.at(seed, round);
      positives.offsets().gatherPairs(positions, active, arcs, arcEnds);
      pickArcs(active, roundSeed);
      positives.targets().gather(arcs, active, reached);
      follow(positives.aliases(), active, ~roundSeed);
      active = (int) (active * (double) positives.alpha() + SplitMix.fraction(roundSeed));
    }
  }

  /** Picks an arc of each vertex. One that has none gets arc 0, and an end of 0 to tell. */
  private void pickArcs(int active, long seed) {
    long draw = seed;
    for (int i = 0; i < active; i++) {
      int degree = (int) (arcEnds[i] - arcs[i]);
      draw = SplitMix.next(draw);
      arcs[i] += SplitMix.below(draw, degree);
      if (degree == 0) {
        arcs[i] = 0;
        arcEnds[i] = 0;
      }
    }
  }

  private void follow(@Nullable Longs aliases, int active, long seed) {
    for (int i = 0; i < active; i++) {
      if (arcEnds[i] > 0) {
        positions[i] =
            aliases == null
                ? reached[i]
                : AliasTable.resolve(
                    aliases.get(arcs[i]), reached[i], SplitMix.fraction(SplitMix.at(seed, i)));
      }
    }
  }

  /** Records where the walks ended, and returns how many did so on their source. */
  private int settle(int count) {
    int left = 0;
    for (int i = 0; i < count; i++) {
      int slot = slots[i];
      ends[slot] = positions[i];
      unfinished[left] = slot;
      left += ((positions[i] ^ sources[slot]) - 1) >>> 31;
    }
    return left;
  }
}

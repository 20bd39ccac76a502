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

  /** The samples that share a walk, a power of two. More would be too much alike. */
  private static final int CHAIN = 4;

  private final int[] sources = new int[BATCH];
  private final int[] ends = new int[BATCH];
  private final int[] unfinished = new int[BATCH];
  private final int[] heads = new int[BATCH];
  private final int[] continues = new int[BATCH + 1];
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
    if (positives.alpha() > 0) {
      walk(positives, count, SplitMix.at(seed, 0));
    } else {
      // A graph has no loops, so one step never ends on its source.
      System.arraycopy(sources, 0, positions, 0, count);
      step(positives, count, SplitMix.at(seed, 0));
      System.arraycopy(positions, 0, ends, 0, count);
    }
    sink.accept(sources, ends, count, SplitMix.at(seed, 1));
    return SplitMix.at(seed, 2);
  }

  /*
   * Only the first of a source's samples needs a whole walk, repeated if it ends on the source. Take
   * one step from where a walk ended, or with probability 1 - alpha from its source, and the place
   * is distributed as the end of a walk again. So the next few samples cost a step each.
   */
  private void walk(Positives positives, int count, long seed) {
    int chains = findChains(count);
    System.arraycopy(heads, 0, unfinished, 0, chains);
    for (int attempt = 0, left = chains; left > 0; attempt++) {
      long attemptSeed = SplitMix.at(seed, attempt);
      shuffle(left, attemptSeed);
      advance(positives, left, attemptSeed);
      left = settle(left);
    }
    for (int link = 1; chains > 0; link++) {
      long linkSeed = SplitMix.at(seed, -link);
      chains = lengthen(chains, positives.alpha(), SplitMix.at(linkSeed, 1));
      step(positives, chains, linkSeed);
      // A step that came back to the source is followed by one that leaves it.
      int left = settle(chains);
      shuffle(left, linkSeed);
      step(positives, left, SplitMix.at(linkSeed, 0));
      settle(left);
    }
  }

  /** Lists the samples that start a chain, marks the others, and returns the number of chains. */
  private int findChains(int count) {
    int chains = 0;
    for (int i = 0, previous = 0, length = -1; i < count; i++) {
      int same = ((sources[i] ^ previous) - 1) >> 31;
      length = (length + 1) & same & (CHAIN - 1);
      continues[i] = -length >>> 31;
      heads[chains] = i;
      chains += 1 - continues[i];
      previous = sources[i];
    }
    continues[count] = 0;
    return chains;
  }

  /** Moves on to the next sample of each chain that has one, and returns how many do. */
  private int lengthen(int chains, float alpha, long seed) {
    int threshold = (int) (alpha * (1 << 24));
    long draw = seed;
    int left = 0;
    for (int i = 0; i < chains; i++) {
      int last = heads[i];
      draw = SplitMix.next(draw);
      int goesOn = (SplitMix.below(draw, 1 << 24) - threshold) >> 31;
      heads[left] = last + 1;
      slots[left] = last + 1;
      positions[left] = (ends[last] & goesOn) | (sources[last] & ~goesOn);
      left += continues[last + 1];
    }
    return left;
  }

  private void shuffle(int count, long seed) {
    int step = SHUFFLE % Math.max(count, 1);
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
      step(positives, active, roundSeed);
      active = (int) (active * (double) positives.alpha() + SplitMix.fraction(roundSeed));
    }
  }

  private void step(Positives positives, int active, long seed) {
    positives.offsets().gatherPairs(positions, active, arcs, arcEnds);
    pickArcs(active, seed);
    positives.targets().gather(arcs, active, reached);
    follow(positives.aliases(), active, ~seed);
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

package gosh.engine.parts;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import gosh.kernels.device.PartLayout;
import gosh.kernels.memory.Ints;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.Positives;
import gosh.kernels.sample.Walker;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The positive samples that leave one part in one rotation, grouped by the part they end in.
 *
 * <p>The paper draws a fixed number of positives for a vertex in every part where it has any
 * neighbour, which favours edges that cross parts. These samples are drawn just as for a resident
 * level and then sorted into pools, so that cutting a level into parts does not change what is
 * learned. They do not depend on the number of threads.
 */
final class PartSamples implements AutoCloseable {
  private static final int SLICE_SAMPLES = 1 << 15;

  private final Positives positives;
  private final Partition partition;

  // Threads draw slices of the part's sources. Slice s has its samples for part p from
  // starts[s][p] up to starts[s][p + 1].
  private long[][] starts = new long[0][];
  private final Supplier<Arena> arenas;
  private Arena owner;
  private Ints samples;

  PartSamples(Positives positives, Partition partition, Supplier<Arena> arenas) {
    this.arenas = arenas;
    this.owner = arenas.get();
    this.samples = Ints.allocate(owner, 0);
    this.positives = positives;
    this.partition = partition;
  }

  /** Replaces the samples with those of {@code part} in the sweep {@code seed}. */
  void draw(int part, long seed, Workers workers) {
    int first = partition.first(part);
    int size = partition.size(part);
    int slice = positives.sourcesOf(SLICE_SAMPLES);
    long[] sliceStarts = new long[Math.ceilDiv(size, slice) + 1];
    workers.forEach(
        size,
        slice,
        (_, from, to) ->
            sliceStarts[(int) (from / slice) + 1] = quota(first + from, first + to, seed));
    for (int i = 1; i < sliceStarts.length; i++) {
      sliceStarts[i] += sliceStarts[i - 1];
    }
    reserve(sliceStarts[sliceStarts.length - 1]);
    starts = new long[sliceStarts.length - 1][];
    Drawn[] scratch = new Drawn[workers.threads()];
    workers.forEach(
        size,
        slice,
        (worker, from, to) -> {
          if (scratch[worker] == null) {
            scratch[worker] = new Drawn();
          }
          int index = (int) (from / slice);
          Drawn drawn = scratch[worker];
          drawn.clear(Math.toIntExact(sliceStarts[index + 1] - sliceStarts[index]));
          drawn.walker.draw(positives, first + (int) from, first + (int) to, seed, drawn);
          starts[index] = sort(drawn, first, sliceStarts[index]);
        });
  }

  /**
   * Passes the samples that end in {@code target} to {@code pools}, gathered in {@code staging}:
   * once, or several times if they overflow it.
   */
  void forEachPool(int target, Ints staging, Consumer<Ints> pools) {
    long capacity = staging.length() / 2;
    long filled = 0;
    for (long[] slice : starts) {
      for (long at = slice[target]; at < slice[target + 1]; ) {
        long count = Math.min(slice[target + 1] - at, capacity - filled);
        copy(at, staging, filled, count);
        at += count;
        filled += count;
        if (filled == capacity) {
          pools.accept(staging);
          filled = 0;
        }
      }
    }
    if (filled > 0) {
      pools.accept(new Ints(staging.segment().asSlice(0, filled * PartLayout.SAMPLE_BYTES)));
    }
  }

  private void copy(long from, Ints staging, long to, long count) {
    MemorySegment.copy(
        samples.segment(),
        JAVA_LONG_UNALIGNED,
        from * PartLayout.SAMPLE_BYTES,
        staging.segment(),
        JAVA_LONG_UNALIGNED,
        to * PartLayout.SAMPLE_BYTES,
        count);
  }

  private long quota(long from, long to, long seed) {
    long total = 0;
    for (long i = from; i < to; i++) {
      total += positives.quota((int) i, seed);
    }
    return total;
  }

  private void reserve(long count) {
    if (2 * count > samples.length()) {
      owner.close();
      owner = arenas.get();
      samples = Ints.allocate(owner, 2 * (count + count / 32));
    }
  }

  /** Stores a slice's samples by target part from {@code start} on, and returns the bounds. */
  private long[] sort(Drawn drawn, int firstSource, long start) {
    long[] bounds = new long[partition.count() + 1];
    bounds[0] = start;
    for (int i = 0; i < drawn.count; i++) {
      bounds[partition.partOf(drawn.targets[i]) + 1]++;
    }
    for (int part = 1; part < bounds.length; part++) {
      bounds[part] += bounds[part - 1];
    }
    long[] next = Arrays.copyOf(bounds, partition.count());
    for (int i = 0; i < drawn.count; i++) {
      int part = partition.partOf(drawn.targets[i]);
      long at = 2 * next[part]++;
      samples.set(at, drawn.sources[i] - firstSource);
      samples.set(at + 1, drawn.targets[i] - partition.first(part));
    }
    return bounds;
  }

  @Override
  public void close() {
    owner.close();
  }

  /** One thread's slice, in the order drawn. */
  private static final class Drawn implements Walker.Sink {
    final Walker walker = new Walker();
    int[] sources = new int[0];
    int[] targets = new int[0];
    int count;

    void clear(int capacity) {
      count = 0;
      if (capacity > sources.length) {
        sources = new int[capacity];
        targets = new int[capacity];
      }
    }

    @Override
    public void accept(int[] batchSources, int[] batchTargets, int size, long seed) {
      System.arraycopy(batchSources, 0, sources, count, size);
      System.arraycopy(batchTargets, 0, targets, count, size);
      count += size;
    }
  }
}

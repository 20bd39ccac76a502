package gosh.engine.assembly;

import gosh.engine.graph.Events;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The times and relations of incoming edges, off the heap, each at the place of its edge. A time is
 * kept as it was written, with its form, since only the whole column tells the unit of numbers, or
 * whether a date starts with its day.
 */
public final class EventMarks implements AutoCloseable {
  /**
   * The forms of a time. A tag holds one in its lowest bits, and above them the number of a
   * relation.
   */
  public static final int MISSING = 0;

  public static final int INTEGER = 1;

  /** The bits of a double. */
  public static final int REAL = 2;

  /** Nanoseconds since 1970, as are all the forms that follow. */
  public static final int DATE = 3;

  public static final int DAY_FIRST = 4;
  public static final int MONTH_FIRST = 5;

  /** A date that was read with its day first, and could be read the other way too. */
  public static final int EITHER_FIRST = 6;

  public static final int FORM_BITS = 3;

  private static final int FORM = (1 << FORM_BITS) - 1;
  private static final int BLOCK = 1 << 16;
  private static final long BILLION = 1_000_000_000;

  private final Arena owner;
  private final List<Longs> times = new ArrayList<>();
  private final List<Ints> tags = new ArrayList<>();
  private final long[] forms = new long[1 << FORM_BITS];
  private double least = Double.POSITIVE_INFINITY;
  private double most;

  /**
   * What the whole of the input has settled.
   *
   * @param relations their names in the order that they are to have, or nothing
   * @param relationOf the place there of each number in a tag
   */
  public record Reading(
      boolean timed, boolean dayFirst, List<String> relations, IntUnaryOperator relationOf) {}

  EventMarks(Space space) {
    this.owner = space.inOrder(0);
  }

  /** Returns how many times have a form. */
  public long count(int form) {
    return forms[form];
  }

  @Override
  public void close() {
    owner.close();
  }

  /** Takes the marks of a batch, whose first edge is about to get a place. */
  void append(long place, EdgeBatch batch) {
    for (int i = 0; i < batch.marked; i++) {
      int form = batch.tags[i] & FORM;
      forms[form]++;
      if (form == INTEGER || form == REAL) {
        double value =
            Math.abs(
                form == REAL ? Double.longBitsToDouble(batch.times[i]) : (double) batch.times[i]);
        least = value > 0 && value < least ? value : least;
        most = value > most ? value : most;
      }
    }
    for (int done = 0, count; done < batch.marked; done += count) {
      int block = (int) ((place + done) / BLOCK);
      long at = (place + done) % BLOCK;
      count = (int) Math.min(batch.marked - done, BLOCK - at);
      while (block >= tags.size()) {
        addSlab();
      }
      times.get(block).write(at, batch.times, done, count);
      tags.get(block).write(at, batch.tags, done, count);
    }
  }

  /**
   * Returns the events of numbered edges, which live until {@code result} closes. A loop without
   * marks is only a vertex.
   */
  Events toEvents(EdgeBlocks edges, Reading reading, Arena result, Workers workers) {
    long unit = most < 9e9 ? BILLION : most < 9e12 ? 1_000_000 : most < 9e15 ? 1000 : 1;
    boolean packed =
        least >= 19000101 && most <= 21001231 && forms[REAL] == 0 && arePackedDates(edges.size());
    Events.Clock clock =
        !reading.timed
            ? Events.Clock.NONE
            : packed || least * (double) unit >= 1e17 ? Events.Clock.DATES : Events.Clock.ORDER;
    try (Arena scratch = workers.space().briefly(24 * edges.size())) {
      Ints places = Ints.allocate(scratch, edges.size());
      Longs keys = Longs.allocate(scratch, edges.size());
      int count = 0;
      for (int place = 0; place < edges.size(); place++) {
        int tag = tag(place);
        if (tag != 0 || edges.end(place, 0) != edges.end(place, 1)) {
          keys.set(
              count,
              !reading.timed || (tag & FORM) == MISSING
                  ? Events.NO_TIME
                  : nanos(tag & FORM, time(place), unit, packed, reading.dayFirst));
          places.set(count++, place);
        }
      }
      StableSort.byKey(keys, places, count, scratch, workers);
      Events events = Events.allocate(count, clock, reading.relations, edges.isWeighted(), result);
      workers.forEach(
          count,
          BLOCK,
          (_, from, to) -> {
            for (int event = (int) from; event < to; event++) {
              int place = places.get(event);
              events.set(
                  event,
                  edges.end(place, 0),
                  edges.end(place, 1),
                  keys.get(event),
                  reading.relations.isEmpty()
                      ? 0
                      : reading.relationOf.applyAsInt(tag(place) >>> FORM_BITS),
                  edges.weight(place));
            }
          });
      return events;
    }
  }

  /**
   * Returns a moment in nanoseconds. One before 1678 or after 2262 counts as the first or the last.
   */
  public static long nanos(Instant moment) {
    return Math.clamp(
                moment.getEpochSecond(), -Long.MAX_VALUE / BILLION, Long.MAX_VALUE / BILLION - 1)
            * BILLION
        + moment.getNano();
  }

  private static long nanos(int form, long time, long unit, boolean packed, boolean dayFirst) {
    if (form == INTEGER) {
      return packed ? nanos(unpacked(time).atStartOfDay().toInstant(ZoneOffset.UTC)) : time * unit;
    } else if (form == REAL) {
      return Math.round(Double.longBitsToDouble(time) * (double) unit);
    } else if (form != EITHER_FIRST || dayFirst) {
      return time;
    }
    LocalDateTime read = LocalDateTime.ofInstant(Instant.ofEpochSecond(0, time), ZoneOffset.UTC);
    return nanos(
        read.withDayOfMonth(read.getMonthValue())
            .withMonth(read.getDayOfMonth())
            .toInstant(ZoneOffset.UTC));
  }

  /** Returns whether all integers are such as 20240131. */
  private boolean arePackedDates(long count) {
    try {
      IntStream.range(0, (int) count)
          .filter(place -> (tag(place) & FORM) == INTEGER)
          .forEach(place -> unpacked(time(place)));
      return true;
    } catch (DateTimeException _) {
      return false;
    }
  }

  private static LocalDate unpacked(long date) {
    return LocalDate.of((int) (date / 10_000), (int) (date / 100 % 100), (int) (date % 100));
  }

  private int tag(int place) {
    return place / BLOCK < tags.size() ? tags.get(place / BLOCK).get(place % BLOCK) : 0;
  }

  private long time(int place) {
    return times.get(place / BLOCK).get(place % BLOCK);
  }

  /** A slab may be a file, and a process can map only so many. */
  private void addSlab() {
    int blocks = Math.clamp(tags.size(), 1, 128);
    MemorySegment slab = NativeMemory.allocate(owner, 12L * BLOCK * blocks);
    for (long at = 0; at < slab.byteSize(); at += 12L * BLOCK) {
      times.add(new Longs(slab.asSlice(at, 8L * BLOCK)));
      tags.add(new Ints(slab.asSlice(at + 8L * BLOCK, 4L * BLOCK)));
    }
  }
}

package gosh.server.query;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The vertices that a batch asks about, of which some may be unknown. Work is done for the known
 * ones, and spread out again.
 */
final class Asked {
  private final int count;
  private final int[] places;

  /** Takes as known the places from 0 up to {@code count} that pass a test. */
  Asked(int count, IntPredicate known) {
    this.count = count;
    this.places = IntStream.range(0, count).filter(known).toArray();
  }

  static Asked of(int[] vertices) {
    return new Asked(vertices.length, place -> vertices[place] >= 0);
  }

  int[] known(int[] vertices) {
    return IntStream.of(places).map(place -> vertices[place]).toArray();
  }

  /** Gives the unknown ones NaN. */
  float[] spread(float[] scores) {
    float[] all = new float[count];
    Arrays.fill(all, Float.NaN);
    for (int i = 0; i < places.length; i++) {
      all[places[i]] = scores[i];
    }
    return all;
  }

  /** Gives the unknown ones empty lists. */
  gosh.v1.Rankings spread(gosh.v1.Rankings lists) {
    if (places.length == count) {
      return lists;
    }
    gosh.v1.Rankings.Builder all = lists.toBuilder().clearCounts();
    for (int place = 0, next = 0; place < count; place++) {
      if (next < places.length && places[next] == place) {
        all.addCounts(lists.getCounts(next++));
      } else {
        all.addCounts(0).addUnknownPositions(place);
      }
    }
    return all.build();
  }
}

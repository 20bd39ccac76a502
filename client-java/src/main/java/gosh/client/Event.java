package gosh.client;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One row of a log, or one fact.
 *
 * @param time null if it has none. In a graph whose times are a plain order, each step is a second.
 * @param relation null if it has none
 * @param weight 1 in a graph without weights
 */
public record Event(
    String source, String target, @Nullable Instant time, @Nullable String relation, float weight) {
  /** Makes an event of weight 1. */
  public Event(String source, String target, @Nullable Instant time, @Nullable String relation) {
    this(source, target, time, relation, 1);
  }
}

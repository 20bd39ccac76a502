package gosh.engine.fact;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A path of up to three ways that tends to join the ends of another way. A shorter one ends in -1.
 *
 * @param confidence the share of the vertices that it reaches that are answers
 * @param precision the chance that a random walk along it ends at an answer
 */
public record Rule(int first, int second, int third, float confidence, float precision) {
  static final int INTS = 5;

  /** Returns the rules that {@link #write} has put in a list. */
  public static List<Rule> read(int[] list) {
    List<Rule> rules = new ArrayList<>(list.length / INTS);
    for (int at = 0; at < list.length; at += INTS) {
      rules.add(
          new Rule(
              list[at],
              list[at + 1],
              list[at + 2],
              Float.intBitsToFloat(list[at + 3]),
              Float.intBitsToFloat(list[at + 4])));
    }
    return rules;
  }

  static int[] write(List<Rule> rules) {
    return rules.stream()
        .flatMapToInt(
            rule ->
                IntStream.of(
                    rule.first,
                    rule.second,
                    rule.third,
                    Float.floatToIntBits(rule.confidence),
                    Float.floatToIntBits(rule.precision)))
        .toArray();
  }

  public int length() {
    return second < 0 ? 1 : third < 0 ? 2 : 3;
  }

  public int way(int step) {
    return step == 0 ? first : step == 1 ? second : third;
  }
}

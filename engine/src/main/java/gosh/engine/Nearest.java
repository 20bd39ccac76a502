package gosh.engine;

import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds what a user may have meant. */
public final class Nearest {
  private static final int SHOWN = 5;
  private static final int LONGEST = 200;

  private Nearest() {}

  /** Lists the few names that hold the given one, or are fewest edits from it. */
  public static String of(String given, Collection<String> names) {
    String asked = given.substring(0, Math.min(given.length(), LONGEST)).toLowerCase(Locale.ROOT);
    return names.stream()
        .map(
            name ->
                Map.entry(
                    name,
                    name.toLowerCase(Locale.ROOT).contains(asked)
                        ? 0
                        : LevenshteinDistance.getDefaultInstance()
                            .apply(asked, name.toLowerCase(Locale.ROOT))))
        .sorted(Map.Entry.comparingByValue())
        .limit(SHOWN)
        .map(name -> "'" + name.getKey() + "'")
        .collect(Collectors.joining(", "));
  }
}

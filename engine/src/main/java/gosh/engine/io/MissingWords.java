package gosh.engine.io;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The words by which databases, spreadsheets, R and pandas write that there is no value. */
public final class MissingWords {
  /** These are nobody's name. */
  public static final Set<String> SURE =
      Set.of(
          "NULL", "null", "\\N", "<NA>", "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!",
          "#NULL!");

  /** Some of these are names too, such as Namibia's code. */
  public static final Set<String> ALL =
      Stream.concat(
              SURE.stream(),
              Stream.of(
                  "NA", "na", "N/A", "n/a", "nan", "NaN", "NAN", "NaT", "None", "none", "Null"))
          .collect(Collectors.toUnmodifiableSet());

  private MissingWords() {}

  /** Returns whether text that should be a number is empty, or is one of the words. */
  public static boolean isAny(String text) {
    return text.isEmpty() || ALL.contains(text);
  }

  /** Returns false if some bytes are plainly none of the words. */
  public static boolean couldBe(byte[] text, int from, int to) {
    byte first = text[from];
    return first == '#'
        || (to - from <= 4
            && ((first | 0x20) == 'n' || first == '\\' || first == '<')
            && text[to - 1] > '9');
  }
}

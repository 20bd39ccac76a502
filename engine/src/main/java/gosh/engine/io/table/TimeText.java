package gosh.engine.io.table;

import gosh.engine.assembly.EventMarks;
import gosh.engine.io.MissingWords;
import gosh.engine.io.text.Numbers;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a time as people and programs write it, into a value and a form as {@link EventMarks} has
 * them. One without a zone is UTC. For one thread.
 */
public final class TimeText {
  private static final Pattern TWO_NUMBERS =
      Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)[-/.]\\d\\d.*");
  private static final DateTimeFormatter DAY_FIRST = format("d[/][-][.]M[/][-][.]", true);
  private static final DateTimeFormatter MONTH_FIRST = format("M[/][-][.]d[/][-][.]", true);
  private static final List<DateTimeFormatter> OTHERS =
      List.of(
          format("uuuu[-][/][.]M[-][/][.]d", false),
          format("[EEEE][EEE][,][ ]d[.][ ][-][MMMM][MMM][.][ ][-]", true),
          format("[EEEE][EEE][,][ ][MMMM][MMM][.] d[,] ", true));

  public long value;
  public int form;

  // Logs repeat a time in row after row.
  private String last = "";

  /** Returns whether a cell holds a time, or is missing. */
  public boolean read(String text) {
    if (text.equals(last)) {
      return form != EventMarks.MISSING || MissingWords.isAny(text);
    }
    last = text;
    form = EventMarks.MISSING;
    double number = Numbers.parse(text);
    if (Double.isFinite(number) && Math.abs(number) < 9e18) {
      boolean whole = text.chars().allMatch(Character::isDigit);
      form = whole ? EventMarks.INTEGER : EventMarks.REAL;
      value = whole ? Long.parseLong(text) : Double.doubleToRawLongBits(number);
      return true;
    }
    Matcher numbers = TWO_NUMBERS.matcher(text);
    if (!numbers.matches()) {
      return MissingWords.isAny(text)
          || OTHERS.stream().anyMatch(format -> parse(text, format, EventMarks.DATE));
    }
    int first = Integer.parseInt(numbers.group(1));
    int second = Integer.parseInt(numbers.group(3));
    // Nobody puts the month first between full stops.
    return second > 12
        ? parse(text, MONTH_FIRST, EventMarks.MONTH_FIRST)
        : parse(
            text,
            DAY_FIRST,
            first > 12
                ? EventMarks.DAY_FIRST
                : first == second || numbers.group(2).equals(".")
                    ? EventMarks.DATE
                    : EventMarks.EITHER_FIRST);
  }

  private boolean parse(String text, DateTimeFormatter format, int found) {
    try {
      TemporalAccessor parsed = format.parse(text);
      LocalTime time =
          Objects.requireNonNullElse(parsed.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT);
      ZoneId zone =
          Objects.requireNonNullElse(parsed.query(TemporalQueries.zone()), ZoneOffset.UTC);
      value = EventMarks.nanos(LocalDate.from(parsed).atTime(time).atZone(zone).toInstant());
      form = found;
      return true;
    } catch (DateTimeException _) {
      return false;
    }
  }

  /**
   * Returns the format of a date, of a year of two or four digits if that follows, and of any time
   * of day and zone.
   */
  private static DateTimeFormatter format(String date, boolean yearFollows) {
    DateTimeFormatterBuilder format =
        new DateTimeFormatterBuilder().parseCaseInsensitive().appendPattern(date);
    if (yearFollows) {
      format.appendValueReduced(ChronoField.YEAR, 2, 4, 1970);
    }
    return format
        .appendPattern("['T'][,][ ][h:mm[:ss][ ]a]")
        .optionalStart()
        .appendPattern("H:mm[:ss]")
        .optionalStart()
        .appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, true)
        .optionalEnd()
        .optionalEnd()
        .appendPattern("[ ][XXX][XX][X][VV]")
        .toFormatter(Locale.ENGLISH)
        .withResolverStyle(ResolverStyle.STRICT);
  }
}

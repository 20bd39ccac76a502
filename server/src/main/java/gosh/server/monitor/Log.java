package gosh.server.monitor;

import gosh.engine.io.SafeText;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The log: one line for each event, as its name followed by {@code key=value} pairs. */
public final class Log {
  static final String NAME = "gosh";

  private static final Logger LOGGER = LoggerFactory.getLogger(NAME);
  private static final Pattern PLAIN = Pattern.compile("[\\w./:@+-]+");
  private static final int MAX_VALUE_LENGTH = 1000;

  private static volatile boolean quiet;

  private Log() {}

  /** Logs an event with alternating keys and values. */
  public static void info(String event, @Nullable Object... pairs) {
    if (!quiet) {
      LOGGER.info("{}", line(event, pairs));
    }
  }

  /** Logs an event that an operator should look into. */
  public static void warn(String event, @Nullable Object... pairs) {
    LOGGER.warn("{}", line(event, pairs));
  }

  /** Logs a failure that nobody expected, with where it was thrown. */
  public static void error(String event, Throwable failure) {
    LOGGER.error(event, failure);
  }

  static String line(String event, @Nullable Object... pairs) {
    StringBuilder line = new StringBuilder(event);
    for (int i = 0; i < pairs.length; i += 2) {
      line.append(' ').append(pairs[i]).append('=').append(quote(String.valueOf(pairs[i + 1])));
    }
    return line.toString();
  }

  /** Keeps users' text from ending the line, posing as a pair, or steering a terminal. */
  private static String quote(String value) {
    if (value.length() > MAX_VALUE_LENGTH) {
      return quote(value.substring(0, MAX_VALUE_LENGTH - 3) + "...");
    }
    if (PLAIN.matcher(value).matches()) {
      return value;
    }
    return '"' + SafeText.shown(value.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }

  /** From now on only warnings and errors are written. */
  public static void hideInfo() {
    quiet = true;
  }
}

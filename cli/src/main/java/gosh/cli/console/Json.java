package gosh.cli.console;

import com.google.gson.FormattingStyle;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import com.google.gson.JsonSerializer;
import com.google.gson.reflect.TypeToken;
import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.text.translate.JavaUnicodeEscaper;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object on one line. Values are strings, numbers, booleans, collections, maps or objects.
 */
public final class Json {
  private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

  public Json put(String name, @Nullable Object value) {
    boolean finite = !(value instanceof Number number) || Double.isFinite(number.doubleValue());
    members.put(
        name,
        value instanceof Path || value instanceof Instant
            ? value.toString()
            : finite ? value : null);
    return this;
  }

  /** Returns the object that a flag gives. */
  public static Map<String, ?> parse(String flag, String text) {
    try {
      return text.equals("{}")
          ? Map.of()
          : Optional.ofNullable(Writer.GSON.fromJson(text, new TypeToken<Map<String, Object>>() {}))
              .orElseThrow(() -> new JsonParseException("empty"));
    } catch (JsonParseException e) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION,
          flag + " must be a JSON object, but is " + Problems.quote(text),
          e);
    }
  }

  /** Returns {@code value} rounded to a number of decimal places. */
  public static double round(double value, int places) {
    double scale = Math.pow(10, places);
    return Math.rint(value * scale) / scale;
  }

  /** Escapes all but printable ASCII, so that the result is right in any console's encoding. */
  @Override
  public String toString() {
    return JavaUnicodeEscaper.above('~').translate(Writer.GSON.toJson(members));
  }

  /** Apart, so that a command without --json does not load the library. */
  private static final class Writer {
    static final Gson GSON =
        new GsonBuilder()
            .serializeNulls()
            .disableHtmlEscaping()
            .setFormattingStyle(FormattingStyle.COMPACT.withSpaceAfterSeparators(true))
            .registerTypeAdapter(
                Json.class,
                (JsonSerializer<Json>) (json, _, context) -> context.serialize(json.members))
            .create();
  }
}

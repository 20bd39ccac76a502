package gosh.cli.console;

import gosh.engine.io.ReadOptions;
import gosh.engine.io.SafeText;
import gosh.engine.option.Option;
import gosh.engine.train.TrainingOptions;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the engine's options as flags: {@code learning_rate} is {@code --learning-rate}. */
public final class FlagSpelling {
  private static final Pattern MENTION = Pattern.compile("`([a-z_]+)(?:=([^`]+))?`");

  private FlagSpelling() {}

  public static String flag(Option<?> option) {
    return flag(option.name());
  }

  private static String flag(String name) {
    return "--" + name.replaceFirst("_bytes$", "").replace('_', '-');
  }

  /**
   * Makes a message safe to print, and rewrites each {@code `name`} and {@code `name=value`} that
   * names an option.
   */
  public static String respell(String message) {
    return MENTION
        .matcher(SafeText.shown(message))
        .replaceAll(found -> Matcher.quoteReplacement(respell(found)));
  }

  private static String respell(MatchResult mention) {
    return Stream.concat(
            Stream.concat(ReadOptions.ALL.stream(), TrainingOptions.ALL.stream()).map(Option::name),
            Stream.of("replace"))
        .filter(mention.group(1)::equals)
        .map(name -> setting(flag(name), mention.group(2)))
        .findFirst()
        .orElse(mention.group());
  }

  private static String setting(String flag, @Nullable String value) {
    return switch (value) {
      case null -> flag;
      case "true" -> flag;
      case "false" -> "--no-" + flag.substring(2);
      default -> flag + " " + value;
    };
  }
}

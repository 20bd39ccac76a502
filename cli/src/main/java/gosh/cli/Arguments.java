package gosh.cli;

import gosh.cli.flags.FlagVariables;
import gosh.engine.io.SafeText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.TypeConversionException;

/** Sets picocli up for Gosh's commands, and words what it finds wrong with their arguments. */
final class Arguments {
  private static final Pattern FLAG = Pattern.compile("-\\D.*", Pattern.DOTALL);

  private Arguments() {}

  /** Applies Gosh's rules to a command and to the subcommands that it has by now. */
  static CommandLine configure(CommandLine gosh) {
    gosh.setCaseInsensitiveEnumValuesAllowed(true)
        // Ids are any text: they may start with @ or a dash, or hold ${...}.
        .setExpandAtFiles(false)
        .setInterpolateVariables(false)
        .setUnmatchedOptionsArePositionalParams(true)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(30)
        .registerConverter(Boolean.class, Arguments::truth)
        .registerConverter(boolean.class, Arguments::truth);
    for (CommandLine command : gosh.getSubcommands().values()) {
      CommandSpec spec = command.getCommandSpec();
      spec.usageMessage().abbreviateSynopsis(true).sortOptions(false);
      // Lets --exclude take the id -kitten. A flag whose value is optional would take any flag.
      command.setAllowOptionsAsOptionParameters(
          spec.options().stream().noneMatch(flag -> flag.arity().min() < flag.arity().max()));
    }
    return gosh;
  }

  /**
   * Parses a line. An operand may look like a flag only if a digit follows its dash, or after --.
   */
  static ParseResult parse(CommandLine gosh, String... words) {
    ParseResult result;
    try {
      result = gosh.parseArgs(words);
    } catch (ParameterException e) {
      refuseUnknownFlags(e.getCommandLine(), words); // That may be the cause of this mistake.
      throw e;
    }
    refuseUnknownFlags(result.asCommandLineList().getLast(), words);
    refuseFlagsAsValues(result.asCommandLineList().getLast(), words);
    return result;
  }

  /** Returns a mistake as one line. */
  static String describe(ParameterException mistake) {
    CommandSpec command = mistake.getCommandLine().getCommandSpec();
    String message = String.valueOf(mistake.getMessage());
    if (command.defaultValueProvider() instanceof FlagVariables variables) {
      message += variables.origin(mistake);
    }
    return "%s (see %s --help)".formatted(SafeText.shown(message), command.qualifiedName());
  }

  private static void refuseUnknownFlags(CommandLine command, String... words) {
    List<String> literal = Stream.of(words).dropWhile(word -> !word.equals("--")).toList();
    List<String> operands = new ArrayList<>();
    command
        .getCommandSpec()
        .positionalParameters()
        .forEach(p -> operands.addAll(p.originalStringValues()));
    operands.addAll(command.getUnmatchedArguments());
    for (String word : operands) {
      if (FLAG.matcher(word).matches() && !literal.contains(word)) {
        throw new ParameterException(command, "there is no flag '" + word.split("=", -1)[0] + "'");
      }
    }
  }

  /** A flag's value may be the name of a flag only after an equals sign. */
  private static void refuseFlagsAsValues(CommandLine command, String... words) {
    Map<String, OptionSpec> flags = command.getCommandSpec().optionsMap();
    for (int i = 1; i < words.length && !words[i - 1].equals("--"); i++) {
      OptionSpec before = flags.get(words[i - 1]);
      String name = words[i].split("=", -1)[0];
      if (before != null
          && before.arity().min() > 0
          && (flags.containsKey(name)
              || command.getCommandSpec().negatedOptionsMap().containsKey(name))) {
        throw new ParameterException(
            command,
            "'%s' needs a value; if '%s' is that, join them with ="
                .formatted(words[i - 1], words[i]));
      }
    }
  }

  private static Boolean truth(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw new TypeConversionException("'" + word + "' is not true or false");
    };
  }
}

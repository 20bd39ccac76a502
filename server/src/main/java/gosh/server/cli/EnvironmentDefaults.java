package gosh.server.cli;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Takes a flag that is not given, such as {@code --data-dir}, from {@code GOSH_DATA_DIR}. */
final class EnvironmentDefaults implements IDefaultValueProvider {
  @Override
  public @Nullable String defaultValue(ArgSpec argument) {
    if (!(argument instanceof OptionSpec option) || option.usageHelp() || option.versionHelp()) {
      return null;
    }
    String flag = option.longestName().substring(2);
    String value = System.getenv("GOSH_" + flag.replace('-', '_').toUpperCase(Locale.ROOT));
    // Beside a service named gosh, Kubernetes sets GOSH_PORT to that service's tcp:// address.
    if (value == null || value.isEmpty() || value.startsWith("tcp://")) {
      return null;
    }
    if (option.typeInfo().isBoolean() && value.matches("[01]")) {
      return String.valueOf(value.equals("1"));
    }
    return value;
  }
}

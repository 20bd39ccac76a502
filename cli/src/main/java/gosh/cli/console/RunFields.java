package gosh.cli.console;

import gosh.engine.option.Settings;
import gosh.engine.train.RunReport;
import gosh.engine.train.TrainingOptions;
import gosh.server.wire.OptionMessages;
import gosh.v1.TrainingRun;
import java.util.List;
import java.util.Locale;

/** A run of training as JSON. */
public final class RunFields {
  private RunFields() {}

  public static Json options(gosh.v1.TrainingOptions message) {
    return options(OptionMessages.read(message, TrainingOptions.ALL));
  }

  public static Json options(Settings settings) {
    Json options = new Json();
    for (gosh.engine.option.Option<?> option : TrainingOptions.ALL) {
      Object value = settings.given(option);
      if (value != null) {
        options.put(
            option.name(),
            value instanceof Enum<?> word ? word.name().toLowerCase(Locale.ROOT) : value);
      }
    }
    return options;
  }

  public static List<Json> levels(TrainingRun run) {
    return run.getLevelsList().stream()
        .map(
            level ->
                level(
                    new RunReport.Level(
                        level.getLevel(),
                        level.getVertexCount(),
                        level.getEdgeCount(),
                        level.getSamples(),
                        level.getSeconds(),
                        level.getPartCount())))
        .toList();
  }

  public static Json level(RunReport.Level level) {
    return new Json()
        .put("level", level.level())
        .put("vertices", level.vertices())
        .put("edges", level.edges())
        .put("samples", level.samples())
        .put("seconds", Json.round(level.seconds(), 3))
        .put("parts", level.parts());
  }
}

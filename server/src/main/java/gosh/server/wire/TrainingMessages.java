package gosh.server.wire;

import gosh.engine.option.Settings;
import gosh.engine.train.RunReport;
import gosh.engine.train.TrainingOptions;
import gosh.server.limit.Limits;
import gosh.v1.TrainingRun;

/** Training options on their way to the engine, which has their defaults and ranges. */
public final class TrainingMessages {
  private TrainingMessages() {}

  /** Checks the options, and keeps them to a server's limits and {@code threads}. */
  public static TrainingOptions parse(gosh.v1.TrainingOptions given, Limits limits, int threads) {
    if (given.hasDimension()) {
      limits.checkDimension(given.getDimension());
    }
    Settings settings = OptionMessages.read(given, TrainingOptions.ALL);
    int allowed = Math.min(settings.get(TrainingOptions.THREADS, threads), threads);
    TrainingOptions options = new TrainingOptions(settings).with(TrainingOptions.THREADS, allowed);
    limits.checkDimension(options.dimension());
    return options;
  }

  /** Returns the given options, with those filled in that do not follow from the preset. */
  public static gosh.v1.TrainingOptions describe(
      gosh.v1.TrainingOptions given, TrainingOptions options) {
    return given.toBuilder()
        .setPreset(options.preset())
        .setDimension(options.dimension())
        .setSeed(options.seed())
        .setThreads(options.threads())
        .build();
  }

  public static TrainingRun describe(RunReport report) {
    TrainingRun.Builder run =
        TrainingRun.newBuilder()
            .setDevice(report.device())
            .setOptions(
                OptionMessages.write(
                    report.options().settings(),
                    TrainingOptions.ALL,
                    gosh.v1.TrainingOptions.newBuilder()));
    for (RunReport.Level level : report.levels()) {
      run.addLevelsBuilder()
          .setLevel(level.level())
          .setVertexCount(level.vertices())
          .setEdgeCount(level.edges())
          .setSamples(level.samples())
          .setSeconds(level.seconds())
          .setPartCount(level.parts());
    }
    return run.build();
  }
}

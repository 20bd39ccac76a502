package gosh.cli.console;

import gosh.engine.train.Progress;
import java.io.PrintWriter;
import java.util.function.LongSupplier;

/** Shows progress: a bar that redraws itself on a terminal, and plain lines elsewhere. */
public final class ProgressPrinter implements Progress.Listener, AutoCloseable {
  private static final int BAR_WIDTH = 24;
  private static final long LINE_NANOS = 10_000_000_000L;
  private static final String CLEAR_LINE = "\r\033[K";

  private final PrintWriter err;
  private final boolean terminal;
  private final LongSupplier nanos;
  private int level = -1;
  private boolean shown;
  private long started;
  private long lastLine;

  public ProgressPrinter(PrintWriter err) {
    this(err, Terminal.showsErrors(), System::nanoTime);
  }

  ProgressPrinter(PrintWriter err, boolean terminal, LongSupplier nanos) {
    this.err = err;
    this.terminal = terminal;
    this.nanos = nanos;
  }

  @Override
  public void onProgress(Progress progress) {
    long now = nanos.getAsLong();
    if (level < 0 || progress.level() > level) {
      started = now;
    }
    boolean newLevel = progress.level() != level;
    level = progress.level();
    double done = (double) progress.samplesDone() / (double) Math.max(progress.samplesTotal(), 1);
    show(done, describe(progress, done, now), newLevel, now);
  }

  /** Shows which share, from 0 to 1, is done of some work other than training. */
  public void onShare(String work, double done) {
    show(done, work + ", " + (int) (100 * done) + "%", !shown, nanos.getAsLong());
  }

  private void show(double done, String text, boolean news, long now) {
    shown = true;
    if (terminal) {
      int filled = (int) (done * BAR_WIDTH);
      String bar = "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled);
      err.print(CLEAR_LINE + "[" + bar + "] " + text);
      err.flush();
    } else if (news || now - lastLine >= LINE_NANOS) {
      lastLine = now;
      err.println(text);
    }
  }

  private String describe(Progress progress, double done, long now) {
    if (done == 0) {
      return level == 0 ? "training" : "training from level " + level;
    }
    String text = (int) (100 * done) + "%, level " + level;
    double seconds = (double) (now - started) / 1e9;
    if (seconds == 0) {
      return text;
    }
    double millions = Json.round((double) progress.samplesDone() / seconds / 1e6, 1);
    long left = (long) Math.ceil(seconds * (1 - done) / done);
    String time = left < 120 ? left + " s" : left / 60 + " min";
    return text + ", " + millions + "M samples/s, " + time + " left";
  }

  /** Removes the bar. */
  @Override
  public void close() {
    if (terminal && shown) {
      err.print(CLEAR_LINE);
      err.flush();
    }
  }
}

package gosh.server;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Collects the warnings about the files in one folder, until it is closed. */
public final class LoggedWarnings extends Handler implements AutoCloseable {
  public final List<String> lines = new CopyOnWriteArrayList<>();

  private final Logger log = Logger.getLogger("gosh");
  private final Level before = log.getLevel();
  private final String folder;

  public LoggedWarnings(Path folder) {
    this.folder = folder.toString();
    log.setLevel(Level.WARNING);
    log.setUseParentHandlers(false);
    log.addHandler(this);
  }

  @Override
  public void publish(LogRecord record) {
    if (record.getMessage().contains(folder)) {
      lines.add(record.getMessage());
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    log.removeHandler(this);
    log.setUseParentHandlers(true);
    log.setLevel(before);
  }
}

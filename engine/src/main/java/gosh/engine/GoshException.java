package gosh.engine;

import org.jspecify.annotations.Nullable;

/** A failure that the user can act on. Its message is one line that names cause and place. */
public final class GoshException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What went wrong, from which callers choose an exit code or a status. */
  public enum Kind {
    /** An option or argument is out of range. */
    BAD_OPTION,
    /** A file or stream is malformed, ambiguous or cannot be read. */
    BAD_INPUT,
    /** A file, name or vertex id does not exist. */
    NOT_FOUND,
    /** A stated limit is exceeded, or the work does not fit in memory or on disk. */
    TOO_LARGE,
    /** The request is well formed, but cannot be served in the present state. */
    UNSUPPORTED,
    /** What the work began with was replaced meanwhile. Asking again may help. */
    ABORTED,
    /** The server is stopping. */
    UNAVAILABLE,
    /** Training produced values that are not finite. */
    DIVERGED,
    /** Output could not be written. */
    OUTPUT
  }

  private final Kind kind;

  public GoshException(Kind kind, String message) {
    this(kind, message, null);
  }

  public GoshException(Kind kind, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }
}

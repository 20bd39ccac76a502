package gosh.engine.io;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/**
 * The wording of errors. A parser states the cause, and each layer above adds what it knows of the
 * place: {@code edges.csv: line 7: the weight 'x' is not a number, in 'a,b,x'}.
 */
public final class Problems {
  public static final int MAX_QUOTED_CHARS = 80;

  /** The system's words for a full disk. */
  public static final String NO_SPACE = "No space left on device";

  private static final int MAX_CAUSE_CHARS = 200;

  private Problems() {}

  public static GoshException bad(String cause) {
    return new GoshException(Kind.BAD_INPUT, cause);
  }

  public static GoshException expected(String what, String found) {
    return bad("expected " + what + ", but found " + (found.isEmpty() ? "nothing" : quote(found)));
  }

  public static GoshException tooLarge(String cause) {
    return new GoshException(Kind.TOO_LARGE, cause);
  }

  /** Adds a place in the input, unless what failed was writing, for which no input is to blame. */
  public static GoshException in(String place, GoshException e) {
    return e.kind() == Kind.OUTPUT
        ? e
        : new GoshException(e.kind(), place + ": " + e.getMessage(), e.getCause());
  }

  public static GoshException atLine(long line, GoshException e) {
    return in("line " + line, e);
  }

  public static GoshException atLine(long line, String quotedText, GoshException e) {
    return e.kind() == Kind.OUTPUT
        ? e
        : new GoshException(e.kind(), "line " + line + ": " + e.getMessage() + ": " + quotedText);
  }

  public static GoshException unreadable(IOException e) {
    return new GoshException(
        e instanceof NoSuchFileException ? Kind.NOT_FOUND : Kind.BAD_INPUT, describe(e), e);
  }

  /** Returns the failure of {@code action}, such as "write out.bin", which had to write a file. */
  public static GoshException cannot(String action, Throwable e) {
    return new GoshException(Kind.OUTPUT, "cannot " + action + ": " + describe(e), e);
  }

  /** Returns whether a failure, or one of its causes, is that a disk has no room left. */
  public static boolean isDiskFull(Throwable failure) {
    for (Throwable e = failure; e != null; e = e.getCause()) {
      // Java gives no error number, only the system's words, which come last. Parsers' messages
      // are passed over because they can quote the input.
      if ((e instanceof IOException || e instanceof LinkageError)
          && String.valueOf(e.getMessage()).endsWith(NO_SPACE)) {
        return true;
      }
    }
    return false;
  }

  /** Returns what a library or the system said, as part of one line. */
  public static String describe(Throwable e) {
    if (isDiskFull(e)) {
      return "the disk is full";
    }
    return switch (e) {
      case NoSuchFileException _ -> "no such file or folder";
      case AccessDeniedException _ -> "permission denied";
      case EOFException _ -> "it ends too early";
      case FileSystemException f when f.getReason() != null -> f.getReason();
      default ->
          printable(
              e.getMessage() == null ? e.getClass().getSimpleName() : e.getMessage(),
              MAX_CAUSE_CHARS);
    };
  }

  /** Returns a user's text in quotes, shortened and safe for a terminal. */
  public static String quote(String text) {
    return "'" + printable(text) + "'";
  }

  public static String printable(String text) {
    return printable(text, MAX_QUOTED_CHARS);
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  public static String printable(String text, int maxChars) {
    int end = Math.min(text.length(), maxChars);
    end += end < text.length() && Character.isLowSurrogate(text.charAt(end)) ? 1 : 0;
    String start =
        text.substring(0, end).replace(String.valueOf((char) ReadOptions.DOUBLE_COLON), "::");
    return SafeText.shown(start) + (end < text.length() ? "..." : "");
  }
}

package gosh.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.server.monitor.Log;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where the tokens of one kind come from: a variable of the environment, a file, or both. */
public final class TokenSource {
  private final List<String> fromEnvironment;
  private final @Nullable Path file;

  public TokenSource(String variable, @Nullable Path file) {
    String value = System.getenv(variable);
    if (value != null && !isToken(value.strip())) {
      throw notAToken(variable);
    }
    this.fromEnvironment = value == null ? List.of() : List.of(value.strip());
    this.file = file;
  }

  /** Returns an authenticator that follows the sources' files from now on. */
  public static Authenticator authenticator(TokenSource readWrite, TokenSource readOnly) {
    Authenticator authenticator =
        new Authenticator(readWrite.fromEnvironment, readOnly.fromEnvironment);
    // Each file is followed alone, so a bad one does not hold up a revocation in the other.
    Runnable writers = readWrite.load(authenticator::replaceReadWriteTokens);
    Runnable readers = readOnly.load(authenticator::replaceReadOnlyTokens);
    if (readWrite.file != null || readOnly.file != null) {
      WatchedFiles.keepChecking(
          () -> {
            writers.run();
            readers.run();
          });
    }
    return authenticator;
  }

  /**
   * Returns each line of a token file without its comment and padding, which may leave it empty.
   */
  public static List<String> lines(byte[] content) {
    // PowerShell writes UTF-16, whose mark has a byte that UTF-8 never has.
    return new String(
            content,
            content.length > 0 && (content[0] & 0xFE) == 0xFE ? StandardCharsets.UTF_16 : UTF_8)
        .replaceFirst("^\uFEFF", "")
        .lines()
        .map(line -> line.replaceFirst("(^|\\s)#.*", "").strip())
        .toList();
  }

  /** Returns whether the user has named a variable or a file, whatever that holds. */
  public boolean isGiven() {
    return file != null || !fromEnvironment.isEmpty();
  }

  /**
   * Hands over all the tokens if there is a file, and returns the check that does so again. Only
   * what the file holds at that moment counts, however little that is.
   */
  Runnable load(Consumer<List<String>> replace) {
    if (file == null) {
      return () -> {};
    }
    return new WatchedFiles(
            "token",
            List.of(file),
            text -> load(lines(text[0]), replace),
            () -> replace.accept(fromEnvironment))
        ::check;
  }

  private void load(List<String> lines, Consumer<List<String>> replace) {
    List<String> tokens = lines.stream().filter(TokenSource::isToken).toList();
    replace.accept(Stream.concat(tokens.stream(), fromEnvironment.stream()).toList());
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isEmpty() && !isToken(lines.get(i))) {
        throw notAToken("line " + (i + 1) + " of " + file);
      }
    }
    if (tokens.isEmpty()) {
      Log.warn("no_tokens", "file", file);
    }
  }

  private static boolean isToken(String text) {
    return text.matches("[!-~]+");
  }

  private static GoshException notAToken(String place) {
    return new GoshException(
        Kind.BAD_OPTION,
        place + " is not a token: use one or more ASCII letters, digits and signs, without spaces");
  }
}

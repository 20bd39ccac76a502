package gosh.cli.serve;

import gosh.client.HomeFolder;
import gosh.engine.GoshException;
import gosh.engine.io.PrivateFiles;
import gosh.engine.io.Problems;
import gosh.server.access.Authenticator;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The token of a server that was given none. It stays in the user's home from one start to the
 * next. While a server listens, a file there says on which port, and clients send the token to no
 * other.
 */
final class OwnToken {
  private OwnToken() {}

  /** Returns the token's file, which the first server makes. */
  static Path file() {
    Path file = HomeFolder.token();
    try {
      PrivateFiles.folder(HomeFolder.path());
      if (!Files.exists(file)) {
        // Of two servers that start together, both must end up with the whole of one token.
        Path draft = Files.createTempFile(HomeFolder.path(), "token", null);
        try {
          Files.createLink(file, Files.writeString(draft, Authenticator.newToken() + "\n"));
        } catch (FileAlreadyExistsException _) {
          // The other one came first.
        } finally {
          Files.delete(draft);
        }
      }
      return file;
    } catch (IOException e) {
      throw new GoshException(
          GoshException.Kind.OUTPUT,
          "cannot keep a token in %s (%s): give one with GOSH_TOKEN or --token-file, or do without with --insecure"
              .formatted(file, Problems.describe(e)),
          e);
    }
  }

  /**
   * Tells this user's clients that the server at HOST:PORT takes the token, until this is closed.
   */
  static Closeable announce(String address) throws IOException {
    Path note =
        HomeFolder.server(Integer.parseInt(address.substring(address.lastIndexOf(':') + 1)));
    Files.writeString(note, address + "\n");
    return () -> Files.deleteIfExists(note);
  }
}

package gosh.client;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The folder in which a user's servers keep the token that they made, for that user's clients. It
 * is public only for the sake of the server.
 */
public final class HomeFolder {
  private HomeFolder() {}

  /** Returns the folder. Java's own idea of the home ignores the variable that Python follows. */
  public static Path path() {
    return Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")), ".gosh");
  }

  /** Returns the file of the token. */
  public static Path token() {
    return path().resolve("token");
  }

  /** Returns the file that holds the address of the user's server on a port, while that runs. */
  public static Path server(int port) {
    return path().resolve("port-" + port);
  }

  /** Returns the token if an address on loopback is that of one of the user's servers. */
  static @Nullable String tokenFor(HostAndPort address) {
    try {
      HostAndPort server =
          HostAndPort.fromString(Files.readString(server(address.getPort())).strip());
      boolean same =
          InetAddress.getAllByName(address.getHost())[0].equals(
              InetAddresses.forString(server.getHost()));
      return same
          ? Files.readAllLines(token()).stream()
              .map(line -> line.replaceFirst("(^|\\s)#.*", "").strip())
              .filter(line -> !line.isEmpty())
              .findFirst()
              .orElse(null)
          : null;
    } catch (IOException | IllegalArgumentException e) {
      return null;
    }
  }
}

package example;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import gosh.client.GoshClient;
import gosh.client.GoshClientException;
import gosh.client.RemoteEmbedding;
import io.grpc.Status;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** Answers {@code GET /vectors/ID} with that vertex's vector, as a JSON array. */
public final class VectorService {
  private static final String PATH = "/vectors/";

  private VectorService() {}

  /** Takes Gosh's HOST:PORT, the name of an embedding, and the port to listen on. */
  public static void main(String[] args) throws IOException {
    if (args.length != 3) {
      System.err.println("usage: java -jar vector-service.jar HOST:PORT EMBEDDING HTTP_PORT");
      System.exit(2);
    }
    GoshClient.Builder builder = GoshClient.builder(args[0]);
    // The client finds GOSH_TOKEN, or the token of this user's own server, by itself.
    if (System.getenv("GOSH_TLS_CA") != null) {
      builder.tls(Path.of(System.getenv("GOSH_TLS_CA")));
    }
    // One client serves all threads, and the embedding follows its name through retraining.
    GoshClient client = builder.build();
    Runtime.getRuntime().addShutdownHook(new Thread(client::close));
    RemoteEmbedding embedding = client.embedding(args[1]).withDeadline(Duration.ofSeconds(5));

    int port = Integer.parseInt(args[2]);
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    HttpServer http = HttpServer.create(address, 0);
    http.createContext(PATH, exchange -> fetch(embedding, exchange));
    http.start();
    System.out.println("http://localhost:" + http.getAddress().getPort() + PATH);
  }

  /** Returns at once, so that no thread waits for Gosh. */
  private static void fetch(RemoteEmbedding embedding, HttpExchange exchange) {
    String id = exchange.getRequestURI().getPath().substring(PATH.length());
    embedding
        .vectorsAsync(List.of(id))
        .whenComplete(
            (vectors, error) -> {
              if (error == null) {
                reply(exchange, 200, "application/json", Arrays.toString(vectors[0]));
              } else {
                boolean unknown =
                    error instanceof GoshClientException e && e.code() == Status.Code.NOT_FOUND;
                reply(exchange, unknown ? 404 : 503, "text/plain", error.getMessage());
              }
            });
  }

  private static void reply(HttpExchange exchange, int status, String type, String text) {
    byte[] body = (text + "\n").getBytes(UTF_8);
    try (exchange) {
      exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    } catch (IOException e) {
      System.err.println("the caller left: " + e.getMessage());
    }
  }
}

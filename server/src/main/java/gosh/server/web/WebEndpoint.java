package gosh.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import gosh.engine.GoshException;
import gosh.server.access.Authenticator;
import gosh.server.monitor.HttpLimits;
import gosh.server.monitor.Log;
import gosh.server.wire.Statuses;
import io.grpc.Status;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.security.GeneralSecurityException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Serves the page's files to anyone, and its data to those whom the gRPC API would let read. */
public final class WebEndpoint implements AutoCloseable {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'";
  private static final Pattern FILE =
      Pattern.compile("/((?:three/)?[a-z][a-z.]*\\.(html|css|js|svg))");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  /** An answer with a whole map takes several megabytes of the heap. */
  private static final int ANSWERS_AT_ONCE = 3;

  private final WebSettings settings;
  private final HostCheck hosts;
  private final Authenticator authenticator;
  private final PageData data;
  private final Executor threads;
  private final Semaphore turns = new Semaphore(ANSWERS_AT_ONCE, true);
  private @Nullable HttpServer http;
  private boolean closed;

  public WebEndpoint(
      WebSettings settings, Authenticator authenticator, PageData data, Executor threads) {
    this.settings = settings;
    this.hosts = new HostCheck(settings);
    this.authenticator = authenticator;
    this.data = data;
    this.threads = threads;
  }

  /** Starts to listen, unless it does already, and returns the port. */
  public synchronized int open() {
    if (closed) {
      throw new CancellationException("the server is stopping");
    }
    if (http == null) {
      HttpServer server = listen();
      server.createContext("/", this::handle);
      server.setExecutor(threads);
      server.start();
      http = server;
      Log.info("web_started", "port", server.getAddress().getPort());
    }
    return http.getAddress().getPort();
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (http != null) {
      http.stop(0);
    }
  }

  private HttpServer listen() {
    HttpLimits.set();
    try {
      if (settings.keys() == null) {
        return HttpServer.create(settings.address(), 0);
      }
      SSLContext tls = SSLContext.getInstance("TLS");
      tls.init(new KeyManager[] {settings.keys()}, null, null);
      HttpsServer server = HttpsServer.create(settings.address(), 0);
      server.setHttpsConfigurator(new HttpsConfigurator(tls));
      return server;
    } catch (IOException | GeneralSecurityException e) {
      throw new GoshException(
          GoshException.Kind.UNSUPPORTED,
          "cannot serve the page on port %d: %s"
              .formatted(settings.address().getPort(), e.getMessage()),
          e);
    }
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getRawPath();
      if (!hosts.accepts(exchange)) {
        refuse(exchange, 403, "this server does not go by that name: add it with --web-name");
      } else if (!exchange.getRequestMethod().matches("GET|HEAD")) {
        exchange.getResponseHeaders().set("Allow", "GET, HEAD");
        refuse(exchange, 405, "this page only reads");
      } else if (path.startsWith("/api/")) {
        answer(exchange, path.substring("/api/".length()));
      } else {
        sendFile(exchange, path.equals("/") ? "/index.html" : path);
      }
    }
  }

  private static void sendFile(HttpExchange exchange, String path) throws IOException {
    Matcher name = FILE.matcher(path);
    try (InputStream file =
        name.matches() ? WebEndpoint.class.getResourceAsStream(name.group(1)) : null) {
      if (file == null) {
        refuse(exchange, 404, "there is no such page");
      } else {
        send(exchange, 200, TYPES.getOrDefault(name.group(2), "text/plain"), file.readAllBytes());
      }
    }
  }

  private void answer(HttpExchange exchange, String call) throws IOException {
    Status status =
        authenticator.judgeReading(exchange.getRequestHeaders().getFirst("Authorization"));
    if (status.isOk()) {
      byte[] body = null;
      turns.acquireUninterruptibly();
      try {
        body = data.answer(call, parameters(exchange)).toString().getBytes(UTF_8);
      } catch (RuntimeException e) {
        status = Statuses.of(e);
      } finally {
        turns.release();
      }
      if (body != null) {
        send(exchange, 200, "application/json", body);
        return;
      }
    }
    int code =
        switch (status.getCode()) {
          case UNAUTHENTICATED -> 401;
          case NOT_FOUND -> 404;
          case INVALID_ARGUMENT, FAILED_PRECONDITION -> 400;
          default -> 500;
        };
    if (code == 401) {
      exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
    }
    refuse(exchange, code, String.valueOf(status.getDescription()));
  }

  /** The HTTP server has refused any request whose escapes are malformed. */
  private static Map<String, String> parameters(HttpExchange exchange) {
    Map<String, String> parameters = new HashMap<>();
    for (String pair :
        Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "").split("&", -1)) {
      String[] halves = pair.split("=", 2);
      parameters.put(halves[0], halves.length == 1 ? "" : URLDecoder.decode(halves[1], UTF_8));
    }
    return parameters;
  }

  private static void refuse(HttpExchange exchange, int code, String message) throws IOException {
    JsonObject error = new JsonObject();
    error.addProperty("error", message);
    send(exchange, code, "application/json", error.toString().getBytes(UTF_8));
  }

  private static void send(HttpExchange exchange, int code, String type, byte[] body)
      throws IOException {
    var headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type + "; charset=utf-8");
    headers.set("Content-Security-Policy", POLICY);
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Referrer-Policy", "no-referrer");
    headers.set("Cache-Control", "no-store");
    boolean bodiless = exchange.getRequestMethod().equals("HEAD");
    exchange.sendResponseHeaders(code, bodiless ? -1 : body.length);
    if (!bodiless) {
      exchange.getResponseBody().write(body);
    }
  }
}

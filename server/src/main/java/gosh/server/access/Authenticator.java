package gosh.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.v1.EmbeddingServiceGrpc;
import gosh.v1.GraphServiceGrpc;
import gosh.v1.JobServiceGrpc;
import gosh.v1.QueryServiceGrpc;
import gosh.v1.ServerServiceGrpc;
import gosh.v1.TrainingServiceGrpc;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.health.v1.HealthGrpc;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lets a call in by its bearer token. Only digests of the tokens are kept. */
public final class Authenticator implements ServerInterceptor {
  private static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

  /** Fails the present call if its token has been revoked since it began. */
  public static final Context.Key<Runnable> STILL_ALLOWED = Context.key("still allowed");

  private static final String SCHEME = "Bearer ";
  private static final String HOW_TO_GET_IN =
      ": ask the user who started it for one from its --token-file, or else from their ~/.gosh/token, and put that in GOSH_TOKEN";

  // What is not listed needs a read-write token, so a call added later is closed by default.
  private static final Set<String> READING_SERVICES =
      Set.of(
          QueryServiceGrpc.SERVICE_NAME,
          ServerServiceGrpc.SERVICE_NAME,
          "grpc.reflection.v1.ServerReflection",
          "grpc.reflection.v1alpha.ServerReflection");
  private static final Set<String> READING_METHODS =
      Stream.of(
              GraphServiceGrpc.getChooseColumnsMethod(),
              GraphServiceGrpc.getGetGraphMethod(),
              GraphServiceGrpc.getListGraphsMethod(),
              GraphServiceGrpc.getStreamEdgesMethod(),
              GraphServiceGrpc.getStreamMappingMethod(),
              TrainingServiceGrpc.getEstimateMethod(),
              EmbeddingServiceGrpc.getGetEmbeddingMethod(),
              EmbeddingServiceGrpc.getListEmbeddingsMethod(),
              EmbeddingServiceGrpc.getGetVectorsMethod(),
              EmbeddingServiceGrpc.getGetAttributesMethod(),
              EmbeddingServiceGrpc.getFindUnknownIdsMethod(),
              EmbeddingServiceGrpc.getStreamRowsMethod(),
              EmbeddingServiceGrpc.getStreamChangesMethod(),
              EmbeddingServiceGrpc.getExportEmbeddingMethod(),
              JobServiceGrpc.getGetJobMethod(),
              JobServiceGrpc.getListJobsMethod(),
              JobServiceGrpc.getWatchJobMethod())
          .map(MethodDescriptor::getFullMethodName)
          .collect(Collectors.toUnmodifiableSet());

  private final boolean open;
  private volatile List<byte[]> writers = List.of();
  private volatile List<byte[]> readers = List.of();
  private volatile String pageToken = "";

  private Authenticator(boolean open) {
    this.open = open;
  }

  /** Creates an authenticator that lets in only these tokens, and so nobody if there are none. */
  public Authenticator(List<String> readWriteTokens, List<String> readOnlyTokens) {
    this(false);
    replaceReadWriteTokens(readWriteTokens);
    replaceReadOnlyTokens(readOnlyTokens);
  }

  /** Returns an authenticator that asks for no token. */
  public static Authenticator open() {
    return new Authenticator(true);
  }

  /** Returns a token that nobody can guess. */
  public static String newToken() {
    byte[] bytes = new byte[32];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** Replaces the read-write tokens, for the calls that start from now on. */
  public void replaceReadWriteTokens(List<String> tokens) {
    writers = tokens.stream().map(Authenticator::digest).toList();
    pageToken = pageToken.isEmpty() ? "" : newToken();
  }

  /** Replaces the read-only tokens, for the calls that start from now on. */
  public void replaceReadOnlyTokens(List<String> tokens) {
    readers = tokens.stream().map(Authenticator::digest).toList();
  }

  /** From now on there is a {@link #pageToken}, for a server that only one user can call. */
  public void offerPageToken() {
    pageToken = newToken();
  }

  /** Returns "", or a token that opens the web page alone, until the read-write tokens change. */
  public String pageToken() {
    return pageToken;
  }

  @Override
  public <RequestT, ResponseT> ServerCall.Listener<RequestT> interceptCall(
      ServerCall<RequestT, ResponseT> call,
      Metadata headers,
      ServerCallHandler<RequestT, ResponseT> next) {
    Status verdict = judge(call.getMethodDescriptor(), headers);
    if (verdict.isOk()) {
      Runnable check =
          () -> {
            Status now = judge(call.getMethodDescriptor(), headers);
            if (!now.isOk()) {
              throw now.asRuntimeException();
            }
          };
      return Contexts.interceptCall(
          Context.current().withValue(STILL_ALLOWED, check), call, headers, next);
    }
    call.close(verdict, new Metadata());
    return new ServerCall.Listener<>() {};
  }

  private Status judge(MethodDescriptor<?, ?> method, Metadata headers) {
    if (HealthGrpc.SERVICE_NAME.equals(method.getServiceName())) {
      return Status.OK;
    }
    boolean reads =
        READING_METHODS.contains(method.getFullMethodName())
            || READING_SERVICES.contains(method.getServiceName());
    return judge(headers.get(AUTHORIZATION), reads ? null : method.getBareMethodName());
  }

  /** Returns whether a request with this {@code authorization} header may see the page's data. */
  public Status judgeReading(@Nullable String header) {
    String own = pageToken;
    return header != null
            && !own.isEmpty()
            && MessageDigest.isEqual(digest(header), digest(SCHEME + own))
        ? Status.OK
        : judge(header, null);
  }

  /** Takes the name of the call if it writes. */
  private Status judge(@Nullable String header, @Nullable String writing) {
    if (open) {
      return Status.OK;
    }
    if (header == null || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      return Status.UNAUTHENTICATED.withDescription(
          "this server needs a token, sent as 'authorization: Bearer TOKEN'" + HOW_TO_GET_IN);
    }
    byte[] digest = digest(header.substring(SCHEME.length()).strip());
    boolean writes = isAmong(digest, writers);
    boolean reads = isAmong(digest, readers);
    if (!writes && !reads) {
      return Status.UNAUTHENTICATED.withDescription(
          "the token is not one of this server's" + HOW_TO_GET_IN);
    }
    return writes || writing == null
        ? Status.OK
        : Status.PERMISSION_DENIED.withDescription(
            writing + " needs a read-write token, but this one is read-only");
  }

  /** Takes the same time whichever token matches, and however much of one does. */
  private static boolean isAmong(byte[] digest, List<byte[]> known) {
    boolean found = false;
    for (byte[] candidate : known) {
      found |= MessageDigest.isEqual(candidate, digest);
    }
    return found;
  }

  private static byte[] digest(String token) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}

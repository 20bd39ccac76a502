package gosh.client;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingClientCallListener.SimpleForwardingClientCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Adds a token to each call: the caller's, or else that of the user's own server. */
final class BearerToken implements ClientInterceptor {
  private static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

  private final Supplier<@Nullable String> source;
  private volatile @Nullable String token;

  /** Asks {@code source} again after any call that found no server, or was not let in. */
  BearerToken(Supplier<@Nullable String> source) {
    this.source = source;
  }

  @Override
  public <Q, R> ClientCall<Q, R> interceptCall(
      MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
    return new SimpleForwardingClientCall<>(next.newCall(method, options)) {
      @Override
      public void start(Listener<R> listener, Metadata headers) {
        String known = token;
        String sent = known == null ? source.get() : known;
        token = sent;
        if (sent != null) {
          headers.put(AUTHORIZATION, "Bearer " + sent);
        }
        super.start(
            new SimpleForwardingClientCallListener<>(listener) {
              @Override
              public void onClose(Status status, Metadata trailers) {
                if (status.getCode() == Status.Code.UNAVAILABLE
                    || status.getCode() == Status.Code.UNAUTHENTICATED) {
                  token = null;
                }
                // A server that has just begun to listen may not have said so when the call
                // started.
                boolean early =
                    sent == null
                        && status.getCode() == Status.Code.UNAUTHENTICATED
                        && source.get() != null;
                super.onClose(
                    early ? Status.UNAVAILABLE.withDescription("it was starting") : status,
                    trailers);
              }
            },
            headers);
      }
    };
  }
}

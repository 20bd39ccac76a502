package gosh.server.rpc;

import gosh.server.access.Authenticator;
import gosh.server.wire.Statuses;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A streaming call as blocking {@link #receive} and {@link #send}, under flow control.
 *
 * <p>It holds at most two incoming messages and sends only when the transport is ready, so neither
 * a fast sender nor a slow reader fills the heap. A client that does not move within the stall
 * timeout fails the call, which frees whatever the call held.
 */
final class Exchange<RequestT, ResponseT> implements StreamObserver<RequestT> {
  private static final int READ_AHEAD = 2;
  private static final int WRITE_AHEAD_BYTES = 2 << 20;

  private final ServerCallStreamObserver<ResponseT> call;
  private final Duration stallTimeout;
  private final Queue<RequestT> received = new ArrayDeque<>();
  private final Runnable stillAllowed = Authenticator.STILL_ALLOWED.get();
  private boolean ended;
  private long wakes;
  private volatile boolean cancelled;

  /** Must be created within the call's handler, which is when gRPC accepts these settings. */
  Exchange(StreamObserver<ResponseT> responses, Duration stallTimeout) {
    this.call = (ServerCallStreamObserver<ResponseT>) responses;
    this.stallTimeout = stallTimeout;
    call.setOnReadyThreshold(WRITE_AHEAD_BYTES);
    call.setOnReadyHandler(this::wake);
    call.setOnCancelHandler(this::cancel);
  }

  /** Starts to ask for requests. Must be called within the handler too. */
  void openInbound() {
    call.disableAutoRequest();
    call.request(READ_AHEAD);
  }

  /** Returns the next request, or null once the client has ended its stream in good order. */
  @Nullable RequestT receive() {
    RequestT request;
    synchronized (this) {
      await(() -> ended || !received.isEmpty(), "sent", System.nanoTime() + stallTimeout.toNanos());
      request = received.poll();
    }
    stillAllowed.run();
    if (request != null) {
      call.request(1);
    }
    return request;
  }

  /** Returns the first request, of which {@code isHeader} must hold. */
  RequestT receiveHeader(Predicate<RequestT> isHeader) {
    RequestT first = receive();
    if (first == null || !isHeader.test(first)) {
      throw Statuses.invalid("the stream must start with a header");
    }
    return first;
  }

  /** Returns the chunks in the requests after the header, and then null. */
  <T> Supplier<@Nullable T> rest(Predicate<RequestT> hasChunk, Function<RequestT, T> chunk) {
    return () -> {
      RequestT request = receive();
      if (request != null && !hasChunk.test(request)) {
        throw Statuses.invalid("every message after the header must hold a chunk");
      }
      return request == null ? null : chunk.apply(request);
    };
  }

  void send(ResponseT response) {
    // In process, isReady takes the transport's lock, so it is not asked under this one.
    long deadline = System.nanoTime() + stallTimeout.toNanos();
    for (long seen = wakes(); !call.isReady(); seen = wakes()) {
      long before = seen;
      await(() -> wakes != before, "read", deadline);
    }
    checkCancelled();
    stillAllowed.run();
    call.onNext(response);
  }

  boolean isCancelled() {
    return cancelled;
  }

  void checkCancelled() {
    if (cancelled) {
      throw new CancellationException("the client cancelled the call");
    }
  }

  @Override
  public synchronized void onNext(RequestT request) {
    received.add(request);
    notifyAll();
  }

  @Override
  public void onError(Throwable failure) {
    cancel();
  }

  @Override
  public synchronized void onCompleted() {
    ended = true;
    notifyAll();
  }

  private synchronized void cancel() {
    cancelled = true;
    notifyAll();
  }

  private synchronized long wakes() {
    return wakes;
  }

  private synchronized void wake() {
    wakes++;
    notifyAll();
  }

  private synchronized void await(BooleanSupplier condition, String verb, long deadline) {
    checkCancelled();
    while (!condition.getAsBoolean()) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw Status.DEADLINE_EXCEEDED
            .withDescription(
                "the client %s nothing for %s seconds (--stall-timeout)"
                    .formatted(verb, stallTimeout.toMillis() / 1000.0))
            .asRuntimeException();
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        cancelled = true;
      }
      checkCancelled();
    }
  }
}

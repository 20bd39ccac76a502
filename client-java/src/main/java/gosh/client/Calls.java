package gosh.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import io.grpc.stub.ClientCalls;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The shapes of call that go over a channel, each with its deadline and its rule for retries. */
record Calls(Channel channel, Duration deadline, Duration streamDeadline, int retries) {
  static final int RETRIES = 6;

  /** Makes the messages of an upload, and hands each to a consumer that may block. */
  interface Producer<T> {
    void produce(Consumer<T> send) throws IOException;
  }

  Calls withDeadline(Duration limit) {
    return new Calls(channel, positive(limit), streamDeadline, retries);
  }

  static Duration positive(Duration limit) {
    if (limit.isNegative() || limit.isZero()) {
      throw new IllegalArgumentException("a deadline must be positive, not " + limit);
    }
    return limit;
  }

  /** Returns the pause before a retry. It is random, so that clients do not return in step. */
  static long pauseMillis(int retry) {
    long mean = 100L << Math.min(retry, 3);
    return ThreadLocalRandom.current().nextLong(mean / 2, mean * 3 / 2);
  }

  /** Makes a call that changes nothing, and repeats it while the server is unavailable. */
  <Q, R, T> CompletableFuture<T> read(MethodDescriptor<Q, R> method, Q request, Function<R, T> to) {
    return new Unary<>(method, request, to, retries).first();
  }

  <Q, R> R read(MethodDescriptor<Q, R> method, Q request) {
    return await(read(method, request, response -> response));
  }

  /** Makes a call once, since the server may have acted on a call whose answer was lost. */
  <Q, R> R write(MethodDescriptor<Q, R> method, Q request) {
    return await(new Unary<>(method, request, response -> response, 0).first());
  }

  /** Hands each message of a stream to the consumer, on this thread. */
  <Q, R> void download(MethodDescriptor<Q, R> method, Q request, Consumer<R> consumer) {
    BlockingClientCall<Q, R> call =
        ClientCalls.blockingV2ServerStreamingCall(channel, method, CallOptions.DEFAULT, request);
    try {
      for (R message; (message = receive(call)) != null; ) {
        consumer.accept(message);
      }
    } finally {
      call.cancel("the reader stopped", null);
    }
  }

  /** Sends a header and chunks, under flow control. If the producer fails, nothing is stored. */
  <C, Q, R> R upload(
      MethodDescriptor<Q, R> method, Q header, Producer<C> chunks, Function<C, Q> wrap)
      throws IOException {
    BlockingClientCall<Q, R> call =
        ClientCalls.blockingClientStreamingCall(channel, method, CallOptions.DEFAULT);
    try {
      send(call, header);
      chunks.produce(chunk -> send(call, wrap.apply(chunk)));
      call.halfClose();
      R response = receive(call);
      if (response == null || receive(call) != null) {
        throw failure(Status.INTERNAL.withDescription("expected one answer to an upload"));
      }
      return response;
    } finally {
      call.cancel("the upload was abandoned", null);
    }
  }

  /** Waits for a future. An interrupt cancels it. */
  static <T> T await(CompletableFuture<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      future.cancel(false);
      throw interrupted(e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof GoshClientException failure) {
        // Thrown anew, so that the stack trace shows the caller.
        throw GoshClientException.of(failure.code(), failure.getMessage(), failure);
      }
      throw e.getCause() instanceof RuntimeException other ? other : new IllegalStateException(e);
    }
  }

  GoshClientException failure(Status status) {
    String message = status.getDescription() == null ? "" + status : status.getDescription();
    if (status.getCode() == Status.Code.UNAVAILABLE) {
      Throwable cause = status.getCause();
      String detail = cause == null || cause.getMessage() == null ? message : cause.getMessage();
      message =
          "cannot reach " + channel.authority() + ": " + detail.lines().findFirst().orElse("");
    }
    return GoshClientException.of(status.getCode(), message, status.getCause());
  }

  /**
   * Returns the failure of a call that outlasted a limit of this client's. A stream has no gRPC
   * deadline, so its DEADLINE_EXCEEDED is the server's doing, whose message gives the cause.
   */
  private GoshClientException timedOut(Status status) {
    String message = channel.authority() + " did not answer in time: " + status.getDescription();
    return GoshClientException.of(status.getCode(), message, status.getCause());
  }

  private <Q> void send(BlockingClientCall<Q, ?> call, Q message) {
    try {
      if (!call.write(message, streamDeadline.toNanos(), NANOSECONDS)) {
        throw failure(Status.INTERNAL.withDescription("the server ended an upload early"));
      }
    } catch (StatusException | InterruptedException | TimeoutException e) {
      throw streamFailure(e);
    }
  }

  private <R> @Nullable R receive(BlockingClientCall<?, R> call) {
    try {
      return call.read(streamDeadline.toNanos(), NANOSECONDS);
    } catch (StatusException | InterruptedException | TimeoutException e) {
      throw streamFailure(e);
    }
  }

  private GoshClientException streamFailure(Exception cause) {
    if (cause instanceof InterruptedException interruption) {
      return interrupted(interruption);
    }
    return cause instanceof TimeoutException
        ? timedOut(
            Status.DEADLINE_EXCEEDED.withDescription("a transfer stalled for " + streamDeadline))
        : failure(Status.fromThrowable(cause));
  }

  private static GoshClientException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return GoshClientException.of(Status.Code.CANCELLED, "the thread was interrupted", cause);
  }

  /** One call with its retries, which share one deadline. Cancelling the result cancels it. */
  private final class Unary<Q, R, T> extends ClientCall.Listener<R> {
    private final MethodDescriptor<Q, R> method;
    private final Q request;
    private final Function<R, T> decoder;
    private final int retries;
    private final CallOptions options =
        CallOptions.DEFAULT.withDeadlineAfter(deadline.toNanos(), NANOSECONDS);
    private final Context context = Context.current();
    private final CompletableFuture<T> result = new CompletableFuture<>();
    // The attempts follow one another, and gRPC serialises the events of each.
    private int retried;
    private @Nullable R response;

    Unary(MethodDescriptor<Q, R> method, Q request, Function<R, T> decoder, int retries) {
      this.method = method;
      this.request = request;
      this.decoder = decoder;
      this.retries = retries;
    }

    CompletableFuture<T> first() {
      attempt();
      return result;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows the cancellation.
    private void attempt() {
      if (result.isDone()) {
        return;
      }
      ClientCall<Q, R> call = channel.newCall(method, options);
      call.start(this, new Metadata());
      call.request(1);
      call.sendMessage(request);
      call.halfClose();
      result.whenComplete(
          (value, error) -> {
            if (result.isCancelled()) {
              call.cancel("the caller cancelled", null);
            }
          });
    }

    @Override
    public void onMessage(R message) {
      response = message;
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      R received = response;
      if (status.isOk() && received != null) {
        try {
          result.complete(decoder.apply(received));
        } catch (RuntimeException e) {
          result.completeExceptionally(failure(Status.INTERNAL.withCause(e)));
        }
        return;
      }
      long pause = pauseMillis(retried);
      if (status.getCode() == Status.Code.UNAVAILABLE && retried++ < retries && timeFor(pause)) {
        CompletableFuture.delayedExecutor(pause, MILLISECONDS, Runnable::run)
            .execute(context.wrap(this::attempt));
      } else if (status.getCode() == Status.Code.DEADLINE_EXCEEDED) {
        result.completeExceptionally(timedOut(status));
      } else {
        result.completeExceptionally(failure(status));
      }
    }

    private boolean timeFor(long pauseMillis) {
      return options.getDeadline() != null
          && options.getDeadline().timeRemaining(MILLISECONDS) > pauseMillis;
    }
  }
}

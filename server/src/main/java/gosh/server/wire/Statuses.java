package gosh.server.wire;

import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import gosh.kernels.device.DeviceException;
import gosh.kernels.memory.NoSpaceException;
import gosh.server.monitor.Log;
import gosh.server.store.DamagedFileException;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** The status that a failure has for the client, whether it ends a call or a job. */
public final class Statuses {
  // A status travels in a trailer, of which clients accept 8 KiB, and escaping can take 9 bytes for
  // a character.
  private static final int MAX_MESSAGE_LENGTH = 700;
  private static final int MAX_QUOTE_LENGTH = 200;

  private Statuses() {}

  public static Status of(Throwable failure) {
    return switch (failure) {
      case GoshException e -> with(of(e.kind()), messageOf(e));
      case DamagedFileException e -> with(Status.DATA_LOSS, e.getMessage());
      case NoSpaceException e -> with(Status.RESOURCE_EXHAUSTED, e.getMessage());
      case DeviceException e -> with(Status.INTERNAL, e.getMessage());
      case CancellationException _ -> with(Status.CANCELLED, "cancelled");
      case StatusRuntimeException e -> e.getStatus();
      case OutOfMemoryError e -> {
        Log.error("out_of_memory", e);
        yield with(Status.RESOURCE_EXHAUSTED, "the server is out of memory: " + e.getMessage());
      }
      case Throwable e when Problems.isDiskFull(e) -> {
        Log.warn("disk_full", "cause", e);
        yield with(Status.RESOURCE_EXHAUSTED, "the server's disk is full: " + e.getMessage());
      }
      default -> {
        Log.error("internal_error", failure);
        yield with(Status.INTERNAL, "the server failed, and its log has the details: " + failure);
      }
    };
  }

  /** Returns the failure of a malformed request. */
  public static GoshException invalid(String message) {
    return new GoshException(GoshException.Kind.BAD_OPTION, message);
  }

  /** Returns a user's text, shortened, for use in a message. */
  public static String quote(String text) {
    return "'" + Problems.printable(text, MAX_QUOTE_LENGTH) + "'";
  }

  /** Words a full disk alike, whichever layer met it. */
  private static String messageOf(GoshException e) {
    String message = String.valueOf(e.getMessage());
    return Problems.isDiskFull(e)
        ? message.replace(Problems.NO_SPACE, Problems.describe(e))
        : message;
  }

  private static Status of(GoshException.Kind kind) {
    return switch (kind) {
      case BAD_OPTION, BAD_INPUT, DIVERGED -> Status.INVALID_ARGUMENT;
      case NOT_FOUND -> Status.NOT_FOUND;
      case ABORTED -> Status.ABORTED;
      case UNAVAILABLE -> Status.UNAVAILABLE;
      case TOO_LARGE, OUTPUT -> Status.RESOURCE_EXHAUSTED;
      case UNSUPPORTED -> Status.FAILED_PRECONDITION;
    };
  }

  private static Status with(Status status, @Nullable String message) {
    return status.withDescription(Problems.printable(String.valueOf(message), MAX_MESSAGE_LENGTH));
  }
}

package gosh.server.rpc;

import gosh.engine.GoshException;
import gosh.server.limit.MemoryBudget;
import gosh.server.wire.Statuses;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.KnownLength;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptors;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/**
 * Reserves memory for a large request before it is parsed, and for a large answer until the client
 * has read it, and refuses the call if there is none.
 */
public final class MessageAdmission {
  private static final int SMALL_BYTES = 64 << 10;
  // The parsed message, the arrays made of it, and on a stream the messages read ahead.
  private static final long HEAP_PER_BYTE = 4;
  private static final MethodDescriptor.Marshaller<InputStream> UNPARSED =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(InputStream message) {
          return message;
        }

        @Override
        public InputStream parse(InputStream message) {
          return message;
        }
      };

  private MessageAdmission() {}

  public static ServerServiceDefinition guard(ServerServiceDefinition service, MemoryBudget heap) {
    ServerServiceDefinition unparsed = ServerInterceptors.useMarshalledMessages(service, UNPARSED);
    ServerServiceDefinition.Builder guarded =
        ServerServiceDefinition.builder(unparsed.getServiceDescriptor());
    for (ServerMethodDefinition<?, ?> any : unparsed.getMethods()) {
      @SuppressWarnings("unchecked") // UNPARSED has made every message a stream.
      var method = (ServerMethodDefinition<InputStream, InputStream>) any;
      ServerCallHandler<InputStream, InputStream> next = method.getServerCallHandler();
      guarded.addMethod(
          method.withServerCallHandler(
              (call, headers) -> {
                AdmittedCall admitted = new AdmittedCall(call, heap.open("this call"));
                return new Gate(admitted, next.startCall(admitted, headers));
              }));
    }
    return guarded.build();
  }

  private static final class Gate extends SimpleForwardingServerCallListener<InputStream> {
    private final AdmittedCall call;

    Gate(AdmittedCall call, ServerCall.Listener<InputStream> next) {
      super(next);
      this.call = call;
    }

    @Override
    public void onMessage(InputStream message) {
      InputStream sized = sized(message);
      if (call.admit(sized, HEAP_PER_BYTE)) {
        super.onMessage(sized);
      }
    }

    @Override
    public void onHalfClose() {
      if (!call.refused) {
        super.onHalfClose();
      }
    }

    @Override
    public void onCancel() {
      call.release();
      super.onCancel();
    }

    @Override
    public void onComplete() {
      call.release();
      if (call.refused) {
        super.onCancel();
      } else {
        super.onComplete();
      }
    }

    /** The size of a compressed message shows only once it is read. */
    private static InputStream sized(InputStream message) {
      try {
        return message instanceof KnownLength
            ? message
            : new ByteArrayInputStream(message.readAllBytes());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** A call that can be refused at any message, even while a stream's own thread uses it. */
  private static final class AdmittedCall
      extends SimpleForwardingServerCall<InputStream, InputStream> {
    private final MemoryBudget.Share reservation;
    private volatile boolean refused;
    private boolean closed;

    AdmittedCall(ServerCall<InputStream, InputStream> call, MemoryBudget.Share reservation) {
      super(call);
      this.reservation = reservation;
    }

    synchronized boolean admit(InputStream message, long memoryPerByte) {
      try {
        if (!closed && message.available() > SMALL_BYTES) {
          reservation.reserve(message.available() * memoryPerByte);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } catch (GoshException e) {
        refused = true;
        close(Statuses.of(e), new Metadata());
      }
      return !closed;
    }

    synchronized void release() {
      closed = true;
      reservation.close();
    }

    @Override
    public synchronized void sendHeaders(Metadata headers) {
      if (!closed) {
        super.sendHeaders(headers);
      }
    }

    @Override
    public synchronized void sendMessage(InputStream message) {
      if (admit(message, 1)) {
        super.sendMessage(message);
      }
    }

    @Override
    public synchronized void close(Status status, Metadata trailers) {
      if (!closed) {
        closed = true;
        super.close(status, trailers);
      }
    }
  }
}

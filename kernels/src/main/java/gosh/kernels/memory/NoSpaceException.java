package gosh.kernels.memory;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A {@link Space} lacks the memory or the disk for something. The message is for the user. */
public final class NoSpaceException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final long MIB = 1 << 20;

  private NoSpaceException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  static NoSpaceException inMemory(long needed, long limit, boolean othersHoldIt) {
    return new NoSpaceException(
        "this graph needs at least %d MiB of host memory for what cannot be in a file, but %s %d MiB: %s"
            .formatted(
                Math.ceilDiv(needed, MIB),
                othersHoldIt ? "other work leaves" : "the limit leaves",
                limit / MIB,
                othersHoldIt ? "try again later" : "allow more"),
        null);
  }

  static NoSpaceException onDisk(Path folder, long needed, long free) {
    return new NoSpaceException(
        "the disk is full: what does not fit in memory needs %d MiB in %s, which has %d MiB free"
            .formatted(Math.ceilDiv(needed, MIB), folder, free / MIB),
        null);
  }

  static NoSpaceException unusable(Path folder, IOException cause) {
    return new NoSpaceException("cannot keep a scratch file in " + folder + ": " + cause, cause);
  }
}

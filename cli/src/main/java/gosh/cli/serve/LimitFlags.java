package gosh.cli.serve;

import gosh.cli.flags.Size;
import gosh.engine.GoshException;
import gosh.kernels.memory.HostMemory;
import gosh.kernels.memory.Matrix;
import gosh.server.limit.Limits;
import gosh.server.limit.ProcessMemory;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code serve} that say what it refuses. */
final class LimitFlags {

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      converter = Size.class,
      description =
          "The resident memory of the whole process, 480M or more (default: nine tenths of what is available at the start).")
  private @Nullable Long memory;

  @Option(
      names = "--max-upload",
      paramLabel = "SIZE",
      converter = Size.class,
      description = "The size of one upload, after decompression (default: 64G).")
  private long upload = 64L << 30;

  @Option(
      names = "--max-batch",
      paramLabel = "N",
      description = "The ids, vectors or pairs in one query (default: 100000).")
  private int batch = 100_000;

  @Option(
      names = "--max-k",
      paramLabel = "N",
      description = "The length of one ranking (default: 10000).")
  private int k = 10_000;

  @Option(
      names = "--max-dimension",
      paramLabel = "N",
      description = "The length of a vector (default: 1024).")
  private int dimension = Matrix.MAX_DIMENSION;

  @Option(
      names = "--max-queued-jobs",
      paramLabel = "N",
      description = "The jobs that wait behind the running one (default: 32).")
  private int queuedJobs = 32;

  @Option(
      names = "--max-streams",
      paramLabel = "N",
      description = "The uploads, downloads and watches that are open at once (default: 128).")
  private int streams = 128;

  @Option(
      names = "--stall-timeout",
      paramLabel = "SECONDS",
      description = "How long a stream waits for its client to send or read (default: 60).")
  private int stallSeconds = 60;

  /** Returns the limit for the whole process. */
  long memory() {
    if (memory == null) {
      memory = Math.max(ProcessMemory.LEAST, HostMemory.available() / 10 * 9);
    }
    return memory;
  }

  Limits limits(ProcessMemory shares) {
    return new Limits(
        upload,
        within("--max-batch", batch, 1, Limits.RESULT_COUNT),
        within("--max-k", k, 1, Limits.RESULT_COUNT),
        within("--max-dimension", dimension, 1, Matrix.MAX_DIMENSION),
        within("--max-queued-jobs", queuedJobs, 0, 1000),
        within("--max-streams", streams, 1, 10_000),
        shares.workBytes(),
        Duration.ofSeconds(within("--stall-timeout", stallSeconds, 1, 86_400)));
  }

  static int within(String flag, int value, int least, int most) {

    if (value < least || value > most) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION,
          "%s must be from %d to %d, but is %d".formatted(flag, least, most, value));
    }
    return value;
  }
}

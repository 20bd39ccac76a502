package gosh.server.context;

import gosh.engine.train.Checkpoint;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Resources;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.device.Device;
import gosh.kernels.memory.Space;
import gosh.server.catalog.Catalog;
import gosh.server.catalog.Lease;
import gosh.server.job.JobHandle;
import gosh.server.limit.Limits;
import gosh.server.limit.MemoryBudget;
import gosh.server.store.DataFolder;
import gosh.server.wire.TrainingMessages;
import gosh.v1.Embedding;
import gosh.v1.Graph;
import java.util.concurrent.CancellationException;
import java.util.function.Function;

/**
 * What all work on one server shares.
 *
 * @param threads the most threads that one piece of work uses
 */
public record ServerContext(
    DataFolder folder,
    Catalog catalog,
    Device device,
    MemoryBudget memory,
    Limits limits,
    int threads) {

  /** Opens the graph that a request names. */
  public Lease<Graph> graph(String name) {
    return catalog.graphs().lease(name);
  }

  /** Opens the embedding that a request names. */
  public Lease<Embedding> embedding(String name) {
    return catalog.embeddings().lease(name);
  }

  public TrainingOptions options(gosh.v1.TrainingOptions given) {
    return TrainingMessages.parse(given, limits, threads);
  }

  /** Returns what a training run may use. */
  public Resources resources() {
    return new Resources(device, memory.limit());
  }

  /** Returns a running job's way to train. */
  public Pipeline pipeline(JobHandle job, TrainingOptions options) {
    return new Pipeline(
        options,
        job.hasDevice() ? resources() : resourcesBesideJobs(),
        job.workers(options.threads()));
  }

  /** Returns a space for work outside the scheduler, which takes at most a share of the memory. */
  public Space space(String work, double share) {
    return new Space(
        memory.open(work), (long) (share * (double) memory.limit()), folder.temporaryFolder());
  }

  /**
   * Runs something that trains and stores the embedding {@code id}. If the server stops or is
   * killed meanwhile, the same job later goes on from where this one was.
   */
  public Embedding resumable(String id, JobHandle job, Function<Checkpoint, Embedding> work) {
    try (Checkpoint checkpoint = new Checkpoint(folder.checkpointOf(id), job::notice)) {
      try {
        return work.apply(checkpoint);
      } catch (CancellationException e) {
        if (job.isInterrupted()) {
          checkpoint.keep();
        }
        throw e;
      }
    }
  }

  /** Returns what a run outside the queue may use, which leaves the device to the jobs. */
  public Resources resourcesBesideJobs() {
    return new Resources(new CpuDevice(), memory.limit());
  }
}

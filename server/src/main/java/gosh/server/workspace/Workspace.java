package gosh.server.workspace;

import gosh.engine.coarsen.Hierarchy;
import gosh.engine.train.Checkpoint;
import gosh.engine.train.Resources;
import gosh.engine.train.Trainer;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.device.Device;
import gosh.kernels.parallel.Workers;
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
public record Workspace(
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
    return new Resources(device, memory.limit(), folder.temporaryFolder());
  }

  /** Returns what a running job may use. */
  public Resources resources(JobHandle job) {
    return job.hasDevice() ? resources() : resourcesBesideJobs();
  }

  /** Returns a job's workers for making a hierarchy, which keep within what a run may use. */
  public Workers coarsening(JobHandle job, TrainingOptions options) {
    return job.workers(options.threads()).within(resources().newSpace());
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

  /** Returns a running job's trainer. */
  public Trainer trainer(Hierarchy hierarchy, TrainingOptions options, JobHandle job) {
    return new Trainer(hierarchy, options, resources(job), job.workers(options.threads()));
  }

  /** Returns what a run outside the queue may use, which leaves the device to the jobs. */
  public Resources resourcesBesideJobs() {
    return new Resources(new CpuDevice(), memory.limit(), folder.temporaryFolder());
  }
}

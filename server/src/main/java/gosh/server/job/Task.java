package gosh.server.job;

import gosh.kernels.memory.Space;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** One piece of work in the hands of the {@link Scheduler}, whose lock guards its state. */
public final class Task {
  public enum Kind {
    /** What a user asked for, and watches. */
    JOB,
    /** Makes something that is derived from an embedding, when no job needs the cores. */
    BUILD,
    /** Rewrites an embedding's base, beside the jobs, since edits get slower until it ends. */
    MERGE
  }

  /** What a task does with a name. */
  public enum Use {
    /** It reads or replaces it, and no other job on that name may pass it. */
    ALONE,
    /** It adds or removes edges and vertices. */
    EDIT,
    /** It replaces it, but takes in the edits that have passed it. */
    CATCH_UP
  }

  /**
   * What the scheduler has to know beforehand.
   *
   * @param memoryBytes what a plan of training counts on, and is reserved. All other work takes
   *     what room there is, and files beyond that.
   * @param seconds a rough guess at its time, which is only compared with those of other jobs
   * @param uses how it uses each graph and embedding whose tasks must stay in order, by name
   */
  public record Needs(long memoryBytes, double seconds, Map<String, Use> uses) {}

  /** Does the work, and returns what is to be done in one step with giving up its place. */
  @FunctionalInterface
  public interface Body {
    Runnable run(Grant grant);
  }

  /**
   * What a task runs with.
   *
   * @param hasDevice whether it may train on the server's device. Otherwise it has the CPU.
   * @param stop stands still while the task should, and then tells whether it is to end
   */
  public record Grant(Space space, boolean hasDevice, BooleanSupplier stop) {}

  final Kind kind;
  final Needs needs;
  final Body body;
  boolean started;
  boolean hasDevice;
  boolean shortOfMemory;
  int waiters;
  volatile boolean paused;
  volatile boolean stopped;

  public Task(Kind kind, Needs needs, Body body) {
    this.kind = kind;
    this.needs = needs;
    this.body = body;
  }
}

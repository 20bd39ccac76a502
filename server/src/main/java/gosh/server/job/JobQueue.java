package gosh.server.job;

import gosh.engine.GoshException;
import gosh.server.limit.MemoryBudget;
import gosh.server.monitor.Log;
import gosh.server.store.DataFolder;
import gosh.server.wire.Statuses;
import gosh.server.wire.Times;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.JobState;
import gosh.v1.Progress;
import io.grpc.Status;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Runs jobs in order, and lets short ones pass.
 *
 * <p>One job at a time has the device, and it goes to the oldest one that can start, so none
 * starves. Another may run beside it on the CPU, if it is far shorter than every job that runs, and
 * no earlier job has to come before it.
 */
public final class JobQueue implements AutoCloseable {
  private static final int FAR_SHORTER = 10;
  private static final int MOST_RUNNING = 4;

  private final JobHistory history;
  private final MemoryBudget memory;
  private final int capacity;
  private final MeterRegistry metrics;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(LowPriority.threads("gosh-job-"));
  private final SequencedMap<JobHandle, Work> waiting = new LinkedHashMap<>();
  private final Map<JobHandle, Work> running = new ConcurrentHashMap<>();
  private final Set<JobHandle> shortOfMemory = ConcurrentHashMap.newKeySet();
  private boolean closed;

  /** Creates a queue in which {@code capacity} jobs may wait behind the one that runs. */
  public JobQueue(DataFolder folder, MemoryBudget memory, int capacity, MeterRegistry metrics) {
    this.history = new JobHistory(folder, metrics.counter("gosh.training.samples"));
    this.memory = memory;
    this.capacity = capacity;
    this.metrics = metrics;
    Gauge.builder("gosh.jobs.queued", this::waitingCount).register(metrics);
    Gauge.builder("gosh.jobs.running", () -> atWork().count()).register(metrics);
    Gauge.builder("gosh.training.samples.per.second", this::samplesPerSecond).register(metrics);
  }

  /** Accepts work durably, or closes and refuses it. */
  public Job submit(JobKind kind, String target, Work work) {
    return submit(kind, target, List.of(), work);
  }

  /** Likewise, for a job whose input gave rise to {@code notices}. */
  public synchronized Job submit(JobKind kind, String target, List<String> notices, Work work) {
    JobHandle handle;
    try {
      checkRoom();
      memory.checkFits("this job", work.memoryBytes());
      handle =
          history.add(
              Job.newBuilder()
                  .setKind(kind)
                  .setTarget(target)
                  .addAllNotices(notices)
                  .setState(JobState.JOB_STATE_QUEUED)
                  .setProgress(Progress.newBuilder().setStage("queued"))
                  .setCreateTime(Times.now()));
    } catch (RuntimeException e) {
      work.close();
      throw e;
    }
    Job job = handle.snapshot();
    Log.info("job_queued", "job", job.getName(), "kind", word(kind), "target", target);
    waiting.put(handle, work);
    dispatch();
    return job;
  }

  /** Refuses if a job would be refused for want of a place in the queue. */
  public synchronized void checkRoom() {
    if (closed) {
      throw Status.UNAVAILABLE.withDescription("the server is stopping").asRuntimeException();
    }
    if (waiting.size() + (running.isEmpty() ? 0 : 1) > capacity) {
      throw new GoshException(
          GoshException.Kind.TOO_LARGE,
          "the queue is at its limit of %d waiting jobs (--max-queued-jobs): try again later"
              .formatted(capacity));
    }
  }

  public JobHandle get(String id) {
    return history.get(id);
  }

  /** Lists the jobs older than {@code id}, or all for "", the newest first. */
  public Stream<Job> before(String id) {
    return history.before(id);
  }

  /** Has the ended jobs of an embedding stop showing the ids that they quote. */
  public void forgetIds(String target) {
    history.forgetIds(target);
  }

  public Job cancel(String id) {
    JobHandle handle = history.get(id);
    stop(handle, JobState.JOB_STATE_CANCELLED);
    return handle.snapshot();
  }

  /** Returns whether a job has its memory and is at work. */
  public boolean isRunning() {
    return atWork().findAny().isPresent();
  }

  /** Returns whether a job could start if other work freed its memory. */
  public boolean isShortOfMemory() {
    return !shortOfMemory.isEmpty();
  }

  /** Interrupts every job, and returns once the running ones have stopped. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      running.keySet().forEach(handle -> handle.requestStop(JobState.JOB_STATE_INTERRUPTED));
      for (JobHandle handle : List.copyOf(waiting.keySet())) {
        stop(handle, JobState.JOB_STATE_INTERRUPTED);
      }
    }
    threads.close();
  }

  private synchronized void stop(JobHandle handle, JobState reason) {
    handle.requestStop(reason);
    Work work = waiting.remove(handle);
    if (work != null) {
      work.close();
      end(handle, stopped(handle.snapshot(), reason), 0);
      dispatch();
    }
  }

  /** Starts every waiting job that may start now. */
  private synchronized void dispatch() {
    List<Work> ahead = new ArrayList<>(running.values());
    for (var next : new LinkedHashMap<>(waiting).entrySet()) {
      JobHandle handle = next.getKey();
      Work work = next.getValue();
      boolean deviceIsFree = running.keySet().stream().noneMatch(JobHandle::hasDevice);
      if (!closed && ahead.stream().noneMatch(work::follows) && (deviceIsFree || mayPass(work))) {
        handle.setHasDevice(deviceIsFree);
        running.put(handle, waiting.remove(handle));
        threads.execute(() -> runAndEnd(handle, work));
      }
      ahead.add(work);
    }
  }

  /** A job that still waits for its memory is not passed, or short ones could keep taking that. */
  private boolean mayPass(Work work) {
    return running.size() < MOST_RUNNING
        && atWork().count() == running.size()
        && running.values().stream()
            .allMatch(other -> work.seconds() * FAR_SHORTER <= other.seconds());
  }

  private void runAndEnd(JobHandle handle, Work work) {
    long start = System.nanoTime();
    Job last = run(handle, work);
    synchronized (this) {
      // One step, so that whoever sees a job's end finds its place free.
      running.remove(handle);
      end(handle, last, System.nanoTime() - start);
      dispatch();
    }
  }

  private Job run(JobHandle handle, Work work) {
    try (work;
        var _ = awaitMemory(handle, work)) {
      handle.checkCancelled();
      handle.update(job -> job.setState(JobState.JOB_STATE_RUNNING).setStartTime(Times.now()));
      handle.stage("starting");
      dispatch();
      Log.info("job_started", "job", handle.snapshot().getName());
      Job result = work.body().apply(handle);
      Job.Builder job = handle.snapshot().toBuilder().mergeFrom(result);
      job.getProgressBuilder().setStage("done").setFraction(1).clearTimeLeft();
      return job.setState(JobState.JOB_STATE_SUCCEEDED).setEndTime(Times.now()).build();
    } catch (RuntimeException | Error e) {
      JobState reason = handle.stopRequest();
      return reason != null && e instanceof CancellationException
          ? stopped(handle.snapshot(), reason)
          : JobHistory.unsuccessful(handle.snapshot(), JobState.JOB_STATE_FAILED, Statuses.of(e));
    }
  }

  private MemoryBudget.Reservation awaitMemory(JobHandle handle, Work work) {
    try {
      return memory.await(
          "this job",
          work.memoryBytes(),
          () -> {
            shortOfMemory.add(handle);
            handle.checkCancelled();
          });
    } finally {
      shortOfMemory.remove(handle);
    }
  }

  private void end(JobHandle handle, Job last, long nanos) {
    String state = word(last.getState());
    metrics
        .timer("gosh.jobs.ended", "kind", word(last.getKind()), "state", state)
        .record(nanos, TimeUnit.NANOSECONDS);
    if (last.getState() == JobState.JOB_STATE_FAILED) {
      Log.warn("job_failed", "job", last.getName(), "reason", last.getError().getMessage());
    } else {
      Log.info("job_" + state, "job", last.getName(), "millis", nanos / 1_000_000);
    }
    history.end(handle, last);
  }

  private static Job stopped(Job job, JobState reason) {
    return JobHistory.unsuccessful(
        job,
        reason,
        reason == JobState.JOB_STATE_INTERRUPTED
            ? JobHistory.INTERRUPTION
            : Status.CANCELLED.withDescription("the job was cancelled"));
  }

  private synchronized int waitingCount() {
    return waiting.size();
  }

  private double samplesPerSecond() {
    return atWork().mapToDouble(job -> job.getProgress().getSamplesPerSecond()).sum();
  }

  private Stream<Job> atWork() {
    return running.keySet().stream()
        .map(JobHandle::snapshot)
        .filter(job -> job.getState() == JobState.JOB_STATE_RUNNING);
  }

  private static String word(Enum<?> value) {
    return value.name().replaceFirst("JOB_(KIND|STATE)_", "").toLowerCase(Locale.ROOT);
  }
}

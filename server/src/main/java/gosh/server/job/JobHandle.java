package gosh.server.job;

import com.google.protobuf.Duration;
import gosh.engine.train.RunReport;
import gosh.kernels.parallel.Workers;
import gosh.server.wire.TrainingMessages;
import gosh.v1.Job;
import gosh.v1.JobState;
import gosh.v1.Progress;
import gosh.v1.TrainingRun;
import io.micrometer.core.instrument.Counter;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The live state of one job, which its work reports to and its watchers read. */
public final class JobHandle implements gosh.engine.train.Progress.Listener {
  // The shares of a job's time before and within training. Saving or scoring takes the rest.
  private static final double BEFORE_TRAINING = 0.05;
  private static final double TRAINING = 0.9;

  private final Counter sampleCounter;
  private final CountDownLatch end = new CountDownLatch(1);
  private volatile Job state;
  private volatile @Nullable JobState stopRequest;
  private volatile Task.@Nullable Grant grant;
  private volatile TrainingRun run = TrainingRun.getDefaultInstance();
  private long trainingStart;
  private long resumedSamples;

  JobHandle(Job state, Counter sampleCounter) {
    this.state = state;
    this.sampleCounter = sampleCounter;
  }

  public Job snapshot() {
    return state;
  }

  /** Waits for the job to end, for at most {@code millis}, and returns whether it has. */
  public boolean awaitEnd(long millis) {
    try {
      return end.await(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  /** Returns whether it may train on the server's device. Otherwise it has the CPU. */
  public boolean hasDevice() {
    return Objects.requireNonNull(grant).hasDevice();
  }

  void start(Task.Grant granted) {
    grant = granted;
  }

  /** Returns low-priority workers with the job's space, that stop when the job is cancelled. */
  public Workers workers(int threads) {
    return LowPriority.workers(threads, this::isStopped, Objects.requireNonNull(grant).space());
  }

  public boolean isStopped() {
    return stopRequest != null;
  }

  public void checkCancelled() {
    if (stopRequest != null) {
      throw new CancellationException("cancelled");
    }
  }

  /** Returns whether the job has been told to stop because the server is stopping. */
  public boolean isInterrupted() {
    return stopRequest == JobState.JOB_STATE_INTERRUPTED;
  }

  /** Adds a notice for the job's user. */
  public void notice(String text) {
    update(job -> job.addNotices(text));
  }

  /** Reports the share that is done of a job that does not train. */
  public void advance(double fraction) {
    update(job -> job.setProgress(job.getProgress().toBuilder().setFraction(fraction)));
  }

  /** Reports what the job does now, other than training. */
  public void stage(String stage) {
    update(job -> job.setProgress(job.getProgress().toBuilder().setStage(stage).clearTimeLeft()));
  }

  @Override
  public synchronized void onProgress(gosh.engine.train.Progress training) {
    long totalSamples = training.samplesTotal();
    Progress before = state.getProgress();
    if (before.getLevelCount() == 0) {
      trainingStart = System.nanoTime();
      resumedSamples = training.samplesDone();
    }
    long done = Math.max(training.samplesDone(), before.getSamples());
    sampleCounter.increment((double) (done - Math.max(before.getSamples(), resumedSamples)));
    double share = Math.min(1, (double) done / Math.max(1, totalSamples));
    Progress.Builder progress =
        Progress.newBuilder()
            .setStage("training")
            .setFraction(Math.max(before.getFraction(), BEFORE_TRAINING + TRAINING * share))
            .setLevel(training.level())
            .setLevelCount(training.depth())
            .setSamples(done)
            .setTotalSamples(totalSamples);
    if (done > resumedSamples && before.getLevelCount() > 0) {
      double rate =
          (double) (done - resumedSamples) * 1e9 / Math.max(1, System.nanoTime() - trainingStart);
      double left = Math.max(0, totalSamples - done) / rate;
      progress
          .setSamplesPerSecond(rate)
          .setTimeLeft(
              Duration.newBuilder().setSeconds((long) left).setNanos((int) (left % 1 * 1e9)));
    }
    update(job -> job.setProgress(progress));
  }

  @Override
  public void onEnd(RunReport report) {
    run = TrainingMessages.describe(report);
  }

  /** Returns what the job's last run of training did. */
  public TrainingRun run() {
    return run;
  }

  synchronized void update(UnaryOperator<Job.Builder> change) {
    state = change.apply(state.toBuilder()).build();
  }

  /** Asks the work to stop, for the job to end as {@code reason}. The first reason stays. */
  synchronized void requestStop(JobState reason) {
    if (stopRequest == null) {
      stopRequest = reason;
    }
  }

  @Nullable JobState stopRequest() {
    return stopRequest;
  }

  synchronized void end(Job last) {
    state = last;
    end.countDown();
  }
}

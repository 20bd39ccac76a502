package gosh.server.job;

import gosh.engine.GoshException;
import gosh.server.monitor.Log;
import gosh.server.store.DataFolder;
import gosh.server.store.Records;
import gosh.server.wire.Names;
import gosh.server.wire.Times;
import gosh.v1.Job;
import gosh.v1.JobError;
import gosh.v1.JobKind;
import gosh.v1.JobState;
import io.grpc.Status;
import io.micrometer.core.instrument.Counter;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The latest jobs by number. Each is recorded on disk when it is accepted and when it ends. */
final class JobHistory {
  static final Status INTERRUPTION =
      Status.ABORTED.withDescription(
          "the server stopped before the job ended: start it again, and a long run of training goes on from its checkpoint");

  private static final int REMEMBERED = 1000;

  private final Records records;
  private final Counter samples;
  private final NavigableMap<Long, JobHandle> jobs = new ConcurrentSkipListMap<>();
  private final AtomicLong lastNumber = new AtomicLong();

  /** Loads the records, and reports the jobs that never ended as interrupted. */
  JobHistory(DataFolder folder, Counter samples) {
    this.records = new Records(folder, Names.JOB.collection());
    this.samples = samples;
    records.load(
        new Records.Loader() {
          @Override
          public void accept(String id, List<byte[]> sections) throws IOException {
            restore(Job.parseFrom(sections.getFirst()));
          }

          @Override
          public void damaged(String id, String report) {
            lastNumber.accumulateAndGet(number(id), Math::max);
          }
        });
  }

  /** Returns {@code job} ended in {@code state}, for the reason in {@code status}. */
  static Job unsuccessful(Job job, JobState state, Status status) {
    return job.toBuilder()
        .setState(state)
        .setEndTime(Times.now())
        .setError(
            JobError.newBuilder()
                .setCode(status.getCode().value())
                .setMessage(String.valueOf(status.getDescription())))
        .build();
  }

  /** Numbers and records a new job. */
  JobHandle add(Job.Builder job) {
    long number = lastNumber.incrementAndGet();
    JobHandle handle = new JobHandle(job.setName(Names.JOB.name("" + number)).build(), samples);
    records.put("" + number, withoutIds(handle.snapshot()).toByteArray());
    jobs.put(number, handle);
    forgetOldest();
    return handle;
  }

  /** Records a job's end and then shows it. On a full disk it is shown all the same. */
  void end(JobHandle handle, Job last) {
    try {
      records.put(Names.JOB.id(last.getName()), withoutIds(last).toByteArray());
    } catch (GoshException e) {
      Log.warn("job_not_recorded", "job", last.getName(), "cause", e.getMessage());
    }
    handle.end(last);
  }

  /** Has the ended jobs of an embedding stop showing the ids that they quote. */
  void forgetIds(String target) {
    jobs.values().stream()
        .filter(job -> job.awaitEnd(0) && job.snapshot().getTarget().equals(target))
        .forEach(job -> job.end(withoutIds(job.snapshot())));
  }

  JobHandle get(String id) {
    JobHandle handle = jobs.get(number(id));
    if (handle == null) {
      throw Names.JOB.notFound(id);
    }
    return handle;
  }

  /** Lists the jobs older than {@code id}, or all for "", the newest first. */
  Stream<Job> before(String id) {
    return jobs
        .headMap(id.isEmpty() ? Long.MAX_VALUE : number(id), false)
        .reversed()
        .values()
        .stream()
        .map(JobHandle::snapshot);
  }

  private void restore(Job job) {
    long number = number(Names.JOB.id(job.getName()));
    lastNumber.accumulateAndGet(number, Math::max);
    JobHandle handle = new JobHandle(job, samples);
    jobs.put(number, handle);
    if (job.hasEndTime() && job.equals(withoutIds(job))) {
      handle.end(job);
    } else if (job.hasEndTime()) {
      end(handle, withoutIds(job));
    } else {
      Log.warn("job_interrupted", "job", job.getName(), "target", job.getTarget());
      end(handle, unsuccessful(job, JobState.JOB_STATE_INTERRUPTED, INTERRUPTION));
    }
  }

  /**
   * A record outlives any vertex that is removed, so it keeps nothing that an extension's messages
   * quote.
   */
  private static Job withoutIds(Job job) {
    if (job.getKind() != JobKind.JOB_KIND_EXTEND) {
      return job;
    }
    UnaryOperator<String> unquoted = text -> text.replaceFirst("(?s)'.*'", "'...'");
    Job.Builder kept =
        job.toBuilder()
            .clearNotices()
            .addAllNotices(job.getNoticesList().stream().map(unquoted).toList());
    if (job.hasError()) {
      kept.getErrorBuilder().setMessage(unquoted.apply(job.getError().getMessage()));
    }
    return kept.build();
  }

  private void forgetOldest() {
    for (Map.Entry<Long, JobHandle> old : jobs.headMap(lastNumber.get() - REMEMBERED).entrySet()) {
      if (old.getValue().awaitEnd(0)) {
        try {
          records.delete("" + old.getKey());
          jobs.remove(old.getKey());
        } catch (GoshException e) {
          Log.warn("job_not_forgotten", "job", old.getKey(), "cause", e.getMessage());
        }
      }
    }
  }

  /** Returns the number in an id, or 0, which no job has. */
  private static long number(String id) {
    return id.matches("[1-9][0-9]{0,17}") ? Long.parseLong(id) : 0;
  }
}

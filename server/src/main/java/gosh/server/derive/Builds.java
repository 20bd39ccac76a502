package gosh.server.derive;

import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Draft;
import gosh.server.catalog.Lease;
import gosh.server.catalog.NamedVersions;
import gosh.server.catalog.Version;
import gosh.server.context.ServerContext;
import gosh.server.job.Cancellable;
import gosh.server.job.LowPriority;
import gosh.server.job.Scheduler;
import gosh.server.job.Task;
import gosh.server.monitor.Log;
import gosh.server.wire.Names;
import gosh.server.wire.Statuses;
import gosh.v1.BuildState;
import gosh.v1.Embedding;
import io.grpc.Status;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Has the {@link Scheduler} build what each embedding lacks, and stores it with the embedding.
 *
 * <p>A build is handed over shortly after its embedding is published. One that a query waits for is
 * handed over at once, and goes on even if the embedding is replaced, so that the query is
 * answered. An edit that is stored as a patch disturbs no build.
 */
public final class Builds implements AutoCloseable {
  // Leaves the cores to the client, which usually fetches the vectors first. One thread keeps the
  // order.
  private static final long DELAY_MILLIS = 1000;
  // A build that has failed is tried again at the first change after this long.
  private static final long RETRY_NANOS = TimeUnit.MINUTES.toNanos(1);

  private record Key(String id, String base, Derived what) {}

  private final ServerContext server;
  private final NamedVersions<Embedding> embeddings;
  private final Scheduler scheduler;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(LowPriority.threads("gosh-builds-"));
  // This object's lock guards these, and every build. No file is opened under it.
  private final Map<Key, Build> builds = new HashMap<>();
  private boolean closed;

  /** Schedules what is missing now, and from now on what each new version needs. */
  public Builds(ServerContext server, Scheduler scheduler) {
    this.server = server;
    this.embeddings = server.catalog().embeddings();
    this.scheduler = scheduler;
    embeddings.onChange(this::reconcile);
    embeddings
        .after("")
        .forEach(version -> reconcile(Names.EMBEDDING.id(version.description().getName())));
  }

  /** Returns a version's description, with the state that its builds are in now. */
  public Embedding describe(Version<Embedding> version) {
    return version.description().toBuilder()
        .setIndexState(state(version, Derivatives.INDEX))
        .setLinkModelState(state(version, Derivatives.LINK_MODEL))
        .setLinkModelFraction(fraction(version, Derivatives.LINK_MODEL))
        .build();
  }

  /** Returns once the contents of an open version have a cache. */
  public void await(Lease<Embedding> embedding, Derived what, BooleanSupplier cancelled) {
    Key key = key(embedding.version(), what);
    while (!embedding.contents().has(what.kind())) {
      try (Lease<Embedding> now = current(key)) {
        if (now != null && now.contents().has(what.kind())) {
          embedding.contents().adopt(what.kind(), now.contents());
        } else {
          join(key, embedding, what.bytesToReserve(server, embedding), cancelled);
        }
      }
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.shutdownNow();
    List.copyOf(builds.values()).forEach(Build::stop);
  }

  private void join(
      Key key, Lease<Embedding> embedding, long memoryBytes, BooleanSupplier cancelled) {
    Build build;
    synchronized (this) {
      if (closed) {
        throw new CancellationException("the server is stopping");
      }
      build =
          builds.compute(
              key, (_, known) -> known == null || known.end.isDone() ? new Build(key) : known);
      build.submit(embedding, memoryBytes);
      build.countWaiter(embedding, 1);
    }
    try {
      Cancellable.await(build.end, cancelled);
    } catch (RuntimeException e) {
      // A scorer serves from memory even if the disk is full.
      if (!embedding.contents().has(key.what.kind())) {
        throw e;
      }
    } finally {
      synchronized (this) {
        build.countWaiter(embedding, -1);
        reconcile(key.id);
      }
    }
  }

  private synchronized float fraction(Version<Embedding> version, Derived what) {
    Build build = builds.get(key(version, what));
    return build == null ? 0 : build.fraction;
  }

  private synchronized BuildState state(Version<Embedding> version, Derived what) {
    if (!what.isStale(version)) {
      return BuildState.BUILD_STATE_READY;
    } else if (!what.isWanted(version)) {
      return BuildState.BUILD_STATE_NONE;
    }
    Build build = builds.get(key(version, what));
    return build != null && build.end.isCompletedExceptionally()
        ? BuildState.BUILD_STATE_FAILED
        : BuildState.BUILD_STATE_PENDING;
  }

  /**
   * Makes the builds of a name those that its current version lacks, and those that a query waits
   * for. Every change and every build's end comes here.
   */
  private synchronized void reconcile(String id) {
    List<Key> stale =
        embeddings.find(id).stream()
            .flatMap(
                version ->
                    Derivatives.ALL.stream()
                        .filter(what -> what.isStale(version))
                        .map(what -> key(version, what)))
            .toList();
    for (Build build : List.copyOf(builds.values())) {
      if (build.key.id.equals(id)
          && build.waiters.isEmpty()
          && (!stale.contains(build.key) || build.isSpent())) {
        build.stop();
      }
    }
    for (Key key : stale) {
      if (!closed
          && !builds.containsKey(key)
          && embeddings.find(id).filter(key.what::isWanted).isPresent()) {
        Build build = new Build(key);
        builds.put(key, build);
        var _ = timer.schedule(build::submitUnasked, DELAY_MILLIS, TimeUnit.MILLISECONDS);
      }
    }
  }

  /** Opens the current version, if it has the base that a key means. */
  private @Nullable Lease<Embedding> current(Key key) {
    Lease<Embedding> now = embeddings.leaseIf(key.id, _ -> true).orElse(null);
    if (now != null && !Derived.baseOf(now.version()).equals(key.base)) {
      now.close();
      return null;
    }
    return now;
  }

  private static Key key(Version<Embedding> version, Derived what) {
    return new Key(
        Names.EMBEDDING.id(version.description().getName()), Derived.baseOf(version), what);
  }

  private final class Build {
    private final Key key;
    private final List<Lease<Embedding>> waiters = new ArrayList<>();
    // It ends normally also if it was given up.
    private final CompletableFuture<Void> end = new CompletableFuture<>();
    private @Nullable Task task;
    private @Nullable Lease<Embedding> held;
    private volatile long endedAt;
    private volatile float fraction;

    Build(Key key) {
      this.key = key;
    }

    boolean isSpent() {
      return end.isDone()
          && (!end.isCompletedExceptionally() || System.nanoTime() - endedAt > RETRY_NANOS);
    }

    void submitUnasked() {
      try (Lease<Embedding> embedding = current(key)) {
        long memoryBytes = embedding == null ? 0 : key.what.bytesToReserve(server, embedding);
        synchronized (Builds.this) {
          if (embedding != null && equals(builds.get(key))) {
            submit(embedding, memoryBytes);
          }
        }
      } catch (RuntimeException e) {
        fail(e);
      }
    }

    void submit(Lease<Embedding> embedding, long memoryBytes) {
      if (task == null) {
        Lease<Embedding> own = embedding.again();
        held = own;
        task =
            new Task(
                key.what.equals(Derivatives.MERGE) ? Task.Kind.MERGE : Task.Kind.BUILD,
                new Task.Needs(
                    Math.min(memoryBytes, server.memory().limit()),
                    0,
                    Map.of(key.id, Task.Use.ALONE)),
                grant -> run(own, grant));
        scheduler.submit(task);
      }
    }

    void countWaiter(Lease<Embedding> embedding, int change) {
      var _ = change > 0 ? waiters.add(embedding) : waiters.remove(embedding);
      scheduler.countWaiters(Objects.requireNonNull(task), change);
    }

    void stop() {
      builds.remove(key, this);
      if (task != null && scheduler.stop(task)) {
        Objects.requireNonNull(held).close();
        end.complete(null);
      }
    }

    private Runnable run(Lease<Embedding> embedding, Task.Grant grant) {
      long start = System.nanoTime();
      Workers workers = LowPriority.workers(server.threads(), grant.stop(), grant.space());
      try (embedding) {
        key.what.build(
            new Derived.Run(
                server,
                embedding,
                workers,
                share -> fraction = (float) Math.max(fraction, share),
                built -> store(built, workers::checkCancelled)));
        Log.info(
            word() + "_built", "name", key.id, "millis", (System.nanoTime() - start) / 1_000_000);
      } catch (CancellationException _) {
        // It is scheduled again below, if it is still needed.
      } catch (RuntimeException | Error e) {
        fail(e);
      }
      end.complete(null);
      reconcile(key.id);
      return () -> {};
    }

    private void store(List<MemorySegment> sections, Runnable checkpoint) {
      try (Draft draft = server.catalog().draft(checkpoint)) {
        draft.write(key.what.kind(), sections);
        embeddings.amend(
            key.id, version -> Derived.baseOf(version).equals(key.base), same -> same, draft);
      } finally {
        synchronized (Builds.this) {
          waiters.forEach(waiter -> waiter.contents().adopt(key.what.kind(), sections));
        }
      }
    }

    private void fail(Throwable failure) {
      Status status = Statuses.of(failure);
      Log.warn(word() + "_failed", "name", key.id, "reason", status.getDescription());
      endedAt = System.nanoTime();
      end.completeExceptionally(
          status
              .withDescription(
                  "the %s could not be built: %s"
                      .formatted(word().replace('_', ' '), status.getDescription()))
              .asRuntimeException());
    }

    private String word() {
      return key.what.equals(Derivatives.MERGE)
          ? "merge"
          : key.what.kind().name().toLowerCase(Locale.ROOT);
    }
  }
}

package gosh.server.job;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import gosh.server.monitor.Log;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.function.BooleanSupplier;

/** Threads that give way to queries, so that those stay fast while a job keeps every core busy. */
public final class LowPriority {
  // A quarter of a core that others want too. Any nicer, and busy neighbours would starve a job.
  private static final int NICENESS = 5;
  private static final Executor HELPERS = Executors.newCachedThreadPool(threads("gosh-helper-"));

  private LowPriority() {}

  /** Returns a factory of low-priority daemon threads. */
  @SuppressWarnings("ThreadPriorityCheck") // Only latency depends on it.
  public static ThreadFactory threads(String prefix) {
    ThreadFactory plain =
        Thread.ofPlatform().name(prefix, 1).daemon().priority(Thread.MIN_PRIORITY).factory();
    return task ->
        plain.newThread(
            () -> {
              lowerThisThread();
              task.run();
            });
  }

  /** Returns workers whose helpers have low priority. */
  public static Workers workers(int threads, BooleanSupplier cancelled, Space space) {
    return new Workers(threads, cancelled, HELPERS).within(space);
  }

  /** On Linux the JVM ignores priorities, but niceness there belongs to the calling thread. */
  private static void lowerThisThread() {
    if (!System.getProperty("os.name").equals("Linux")) {
      return;
    }
    Linker linker = Linker.nativeLinker();
    try {
      // It fails only in a process that is nicer already.
      int _ =
          (int)
              linker
                  .downcallHandle(
                      linker.defaultLookup().findOrThrow("setpriority"),
                      FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT))
                  .invokeExact(/* PRIO_PROCESS */ 0, /* this thread */ 0, NICENESS);
    } catch (Throwable e) {
      Log.error("priority_not_lowered", e);
    }
  }
}

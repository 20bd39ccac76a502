package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.cli.console.ProgressPrinter;
import gosh.client.GoshClient;
import gosh.client.GoshClientException;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteJob;
import gosh.engine.train.Progress;
import gosh.v1.Embedding;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletionException;
import picocli.CommandLine.Option;

/** A command that has a server make an embedding, and shows its progress. Ctrl-C cancels it. */
abstract class JobCommand extends RemoteCommand {

  @Option(names = "--detach", description = "Prints the job's name, and leaves it running.")
  private boolean detach;

  abstract RemoteJob<RemoteEmbedding> start(GoshClient client) throws IOException;

  @Override
  final void run(GoshClient client) throws IOException {
    RemoteJob<RemoteEmbedding> job = start(client);
    List<String> notices = job.describe().getNoticesList();
    notices.forEach(this::notice);
    if (detach) {
      print(new Json().put("name", job.name()), job.name());
    } else {
      RemoteEmbedding made = follow(job);
      job.describe().getNoticesList().stream().skip(notices.size()).forEach(this::notice);
      report(made.description());
    }
  }

  /** Prints what the job has made. */
  void report(Embedding made) {
    print(made);
  }

  private RemoteEmbedding follow(RemoteJob<RemoteEmbedding> job) {
    Thread canceller = new Thread(job::cancel);
    Runtime.getRuntime().addShutdownHook(canceller);
    try (ProgressPrinter printer = new ProgressPrinter(err())) {
      return await(job, printer);
    } finally {
      forget(canceller);
    }
  }

  static <T> T await(RemoteJob<T> job, ProgressPrinter printer) {
    try {
      return job.watch(progress -> show(progress, printer)).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof GoshClientException failure ? failure : e;
    }
  }

  private static void show(gosh.v1.Progress now, ProgressPrinter printer) {
    if (now.getTotalSamples() > 0) {
      printer.onProgress(
          new Progress(
              now.getLevel(), now.getLevelCount(), now.getSamples(), now.getTotalSamples()));
    }
  }

  static void forget(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException _) {
      // The hook is running: it is what ended the job.
    }
  }
}

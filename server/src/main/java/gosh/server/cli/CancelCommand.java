package gosh.server.cli;

import gosh.client.GoshClient;
import gosh.client.RemoteJob;
import gosh.server.syntax.Argument;
import gosh.server.syntax.Form;
import gosh.v1.JobState;

/** Cancels a job on a server. */
final class CancelCommand extends RemoteCommand {
  private final Argument<String> name =
      syntax.operand("JOB", Form.TEXT, "The job's name, as list jobs shows it.");

  CancelCommand(Console console) {
    super(console);
  }

  @Override
  void run(GoshClient client) {
    RemoteJob<?> job = client.job(name.get());
    JobState state = job.describe().getState();
    boolean live = state == JobState.JOB_STATE_QUEUED || state == JobState.JOB_STATE_RUNNING;
    job.cancel();
    print(
        new Json().put("name", job.name()),
        live ? "asked " + job.name() + " to stop" : job.name() + " had already ended");
  }
}

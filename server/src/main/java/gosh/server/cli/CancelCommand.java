package gosh.server.cli;

import gosh.client.GoshClient;
import gosh.client.RemoteJob;
import gosh.server.syntax.Argument;
import gosh.server.syntax.Form;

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
    boolean ended = job.describe().hasEndTime();
    job.cancel();
    print(
        new Json().put("name", job.name()),
        ended ? job.name() + " had already ended" : "asked " + job.name() + " to stop");
  }
}

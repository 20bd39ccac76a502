package gosh.server.cli;

import gosh.client.GoshClient;
import gosh.server.syntax.Argument;
import gosh.server.syntax.Form;
import java.io.IOException;
import java.nio.file.Path;

/** Stores vectors that were made elsewhere on a server. */
final class ImportCommand extends RemoteCommand {
  private final Argument<String> name =
      syntax.operand("NAME", Form.TEXT, "Replaces any embedding of this name.");
  private final Argument<Path> file =
      syntax.operand("FILE", Form.PATH, "Vectors, in a format of export.");

  ImportCommand(Console console) {
    super(console);
  }

  @Override
  void run(GoshClient client) throws IOException {
    print(client.importEmbedding(name.get(), file.get()).description());
  }
}

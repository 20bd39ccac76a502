package gosh.cli.serve;

import gosh.cli.console.Json;
import gosh.cli.console.Subcommand;
import gosh.engine.ByteSizes;
import gosh.engine.io.SafeText;
import gosh.server.store.Verification;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Option;

/** A command that works on a data folder or a backup, without a server. */
abstract class FolderCommand extends Subcommand {
  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "The data folder (default: GOSH_DATA_DIR, or else gosh-data).")
  Path dataFolder = Path.of(System.getenv().getOrDefault("GOSH_DATA_DIR", "gosh-data"));

  @Option(names = "--json", description = "Prints the result as one line of JSON.")
  private boolean json;

  /** Prints what was found, after a {@code verb} such as "checked". */
  final void print(String verb, Verification found) {
    if (json) {
      out()
          .println(
              new Json()
                  .put("files", found.files())
                  .put("bytes", found.bytes())
                  .put("damaged", found.damage())
                  .put("notices", found.notices()));
      return;
    }
    found.damage().forEach(line -> out().println(SafeText.shown(line)));
    found.notices().forEach(this::notice);
    out()
        .printf(
            Locale.ROOT, "%s %d files, %s%n", verb, found.files(), ByteSizes.format(found.bytes()));
  }
}

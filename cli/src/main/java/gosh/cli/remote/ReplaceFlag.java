package gosh.cli.remote;

import picocli.CommandLine.Option;

/** The flag that lets a result take the place of an embedding with edits that it lacks. */
final class ReplaceFlag {
  @Option(
      names = "--replace",
      description = "Replaces an embedding of that name even if its edits are then lost.")
  boolean given;
}

package gosh.cli.remote;

import picocli.CommandLine.Option;

/** How far a vector may turn before it counts as moved. */
final class ToleranceFlag {
  @Option(
      names = "--tolerance",
      paramLabel = "X",
      description =
          "A vector has moved if its cosine with the earlier one is under 1 less this (default: 0.01).")
  double value = 0.01;
}

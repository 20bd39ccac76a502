package gosh.cli.remote;

import gosh.cli.console.FileArguments;
import gosh.cli.console.Json;
import gosh.client.RemoteAnalyses;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Gives every vertex a class and a confidence, from the labels of a few. */
@Command(description = "Gives every vertex a class and a confidence, from the labels of a few.")
public final class ClassifyCommand extends AnalysisCommand {
  @Option(
      names = "--labels",
      required = true,
      paramLabel = "FILE",
      description = "Rows of vertex and class.")
  private Path labels;

  @Override
  void analyse(RemoteAnalyses analyses) {
    RemoteAnalyses.Classes found;
    try {
      found = analyses.classify(labels);
    } catch (IOException e) {
      throw FileArguments.fileError(e);
    }
    header("id", "label", "confidence");
    found.byId().forEach((id, verdict) -> row(id, verdict.classes(), verdict.confidence()));
    err().println("accuracy on held-out labels: " + Json.round(found.accuracy(), 1) + "%");
  }
}

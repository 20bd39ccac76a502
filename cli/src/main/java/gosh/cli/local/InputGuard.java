package gosh.cli.local;

import gosh.cli.console.FileArguments;
import gosh.engine.GoshException;
import gosh.engine.io.vectors.EmbeddingWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Keeps a command's output from replacing what the command reads. */
public final class InputGuard {
  private InputGuard() {}

  /** Refuses to write the vectors of a graph, and of any features, over one of their files. */
  static void check(EmbeddingWriter writer, Path graph, List<Path> features) {
    for (Path output : writer.files().stream().filter(Files::isRegularFile).toList()) {
      try {
        for (Path input : features) {
          if (isAmong(output, input)) {
            throw refusal(output, "would replace the features");
          }
        }
        if (Files.isRegularFile(graph) && Files.isSameFile(graph, output)) {
          throw refusal(output, "would replace the graph itself");
        }
        // Which file a pipe comes from cannot be seen, and a folder may hold an earlier result too.
        boolean piped = isPipe(graph) || features.stream().anyMatch(InputGuard::isPipe);
        if ((piped || isAmong(output, graph))
            && Files.size(output) > 0
            && !writer.couldHaveWritten(output)) {
          throw refusal(output, "holds no vectors, and may be what the graph is read from");
        }
      } catch (IOException | UncheckedIOException _) {
        // Reading or writing will say what is wrong with the file.
      }
    }
  }

  /** Refuses to write a table over one of the files that are read. */
  public static void check(Path output, List<Path> inputs) throws IOException {
    for (Path input : inputs) {
      if (Files.isRegularFile(output) && isAmong(output, input)) {
        throw refusal(output, "would replace what is read");
      }
    }
  }

  private static boolean isPipe(Path input) {
    return FileArguments.isStandardInput(input)
        || (Files.exists(input) && !Files.isRegularFile(input) && !Files.isDirectory(input));
  }

  /** Returns whether a file is an input, or lies in its folder, under whatever name. */
  private static boolean isAmong(Path file, Path input) throws IOException {
    try (Stream<Path> files =
        Files.exists(input) ? Files.walk(input, FileVisitOption.FOLLOW_LINKS) : Stream.of()) {
      for (Path read : files.filter(Files::isRegularFile).toList()) {
        if (Files.isSameFile(read, file)) {
          return true;
        }
      }
      return false;
    }
  }

  private static GoshException refusal(Path output, String reason) {
    return new GoshException(
        GoshException.Kind.BAD_OPTION,
        "--output %s %s: choose another name".formatted(output, reason));
  }
}

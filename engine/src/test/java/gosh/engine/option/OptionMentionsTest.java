package gosh.engine.option;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.engine.io.ReadOptions;
import gosh.engine.train.TrainingOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The engine names options as {@code `name`}, which each interface then spells its own way. */
class OptionMentionsTest {
  private static List<String> found(String pattern) throws IOException {
    List<String> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Pattern.compile(pattern)
            .matcher(Files.readString(file))
            .results()
            .forEach(match -> found.add(match.group(1)));
      }
    }
    return found;
  }

  @Test
  void theEngineNamesNoFlag() throws IOException {
    assertThat(found("[ (\"](--[a-z]+-?[a-z]+)[ \",.)]")).isEmpty();
  }

  @Test
  void everyOptionThatItNamesIsDeclared() throws IOException {
    // The rest are arguments of calls, which every client names so.
    List<String> declared =
        Stream.concat(
                Stream.concat(ReadOptions.ALL.stream(), TrainingOptions.ALL.stream())
                    .map(Option::name),
                Stream.of("holdout", "repeats", "resolution", "where", "side"))
            .toList();
    assertThat(found("(?m)^(?! */?\\*).*?`([a-z_]+)[`=]")).isNotEmpty().isSubsetOf(declared);
  }
}

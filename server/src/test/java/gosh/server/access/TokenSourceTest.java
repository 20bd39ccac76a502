package gosh.server.access;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.server.LoggedWarnings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TokenSourceTest {
  @TempDir Path home;
  private Path file;
  private Runnable check;
  private List<String> inService;

  @BeforeEach
  void load() throws IOException {
    file = Files.writeString(home.resolve("tokens"), "first\nsecond");
    check = new TokenSource("NO_SUCH_VARIABLE", file).load(tokens -> inService = tokens);
  }

  @Test
  void aChangedFileReplacesTheTokens() throws IOException {
    replace("# rotated\nsecond\nthird");
    assertThat(inService).containsExactly("second", "third");
  }

  @Test
  void aFileWithoutTokensAdmitsNobody() throws IOException {
    for (String text : List.of("", "# first\n", "  #second")) {
      replace("first");
      replace(text);
      assertThat(inService).isEmpty();
    }
    replace("first");
    Files.delete(file);
    settle();
    assertThat(inService).isEmpty();
    assertThat(new Authenticator(inService, List.of()).judgeReading(null).isOk()).isFalse();
  }

  @Test
  void aCommentMayFollowAToken() throws IOException {
    replace("newtoken # bob\r\nwith#mark\t# eve");
    assertThat(inService).containsExactly("newtoken", "with#mark");
  }

  @Test
  void aBadLineHoldsUpNoRevocationAndIsLoggedOnceWithoutBeingQuoted() throws IOException {
    try (LoggedWarnings warnings = new LoggedWarnings(home)) {
      replace("secret word\nsecond\n");
      assertThat(inService).containsExactly("second");
      assertThat(warnings.lines)
          .singleElement()
          .asString()
          .contains("line 1", "not a token")
          .doesNotContain("secret");
    }
  }

  private void replace(String text) throws IOException {
    Files.writeString(file, text);
    settle();
  }

  private void settle() {
    for (int i = 0; i < 4; i++) {
      check.run();
    }
  }
}

package gosh.engine.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class SafeTextTest {
  @Test
  void formulasAndControlsAreGuardedAndOtherTextIsNot() {
    assertThat(
            Stream.of("=1+1", "+A1", "-2+3", "@x", " =1", "a\tb", "x\n=2+2", "\033[2J", "\"=1\"")
                .map(SafeText::column))
        .containsExactly(
            "'=1+1",
            "'+A1",
            "'-2+3",
            "'@x",
            "' =1",
            "'a\\tb",
            "'x\\n=2+2",
            "'\\u001b[2J",
            "'\"=1\"");
    assertThat(List.of("-7", "+1.5e3", "-", "C:\\temp", "'t Hooft", "'@quoted'", "Zoë K", "a=b"))
        .allMatch(
            text -> SafeText.column(text).equals(text) && SafeText.original(text).equals(text));
  }

  @Property(tries = 20_000)
  void anyTextComesBackFromAColumnAndFromACell(
      @ForAll
          @Chars({'\'', '=', '-', '1', '\\', 'n', 'u', '0', '"', ' ', '\n', '\033', ','})
          @StringLength(min = 1, max = 6)
          String text) {
    String column = SafeText.column(text);
    assertThat(column)
        .doesNotContain("\n", "\033")
        .doesNotStartWith("\"")
        .isEqualTo(column.strip());
    assertThat(SafeText.original(column)).isEqualTo(text);
    String cell = SafeText.cell(text, ',');
    String unquoted =
        cell.startsWith("\"") ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"") : cell;
    assertThat(SafeText.original(unquoted)).isEqualTo(text);
  }
}

package gosh.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystemException;
import org.junit.jupiter.api.Test;

class FileArgumentsTest {
  private static final String FULL = "No space left on device";

  @Test
  void aFullDiskIsBlamedOnTheOutput() {
    assertThat(FileArguments.fileError(new FileSystemException("out.npz", null, FULL)))
        .hasMessage("cannot write out.npz: the disk is full");
    assertThat(FileArguments.fileError(new IOException(FULL)))
        .hasMessage("cannot write the file of --output: the disk is full");
  }
}

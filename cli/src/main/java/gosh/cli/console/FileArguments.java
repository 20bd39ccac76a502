package gosh.cli.console;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.io.Problems;
import gosh.engine.io.source.Unpacker;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** The files that a command is given, of which "-" is standard input. */
public final class FileArguments {
  private FileArguments() {}

  public static boolean isStandardInput(Path file) {
    return file.toString().equals("-");
  }

  /** Hands a file, a folder or standard input to a reader, and adds its name to any error. */
  public static Consumer<Unpacker> source(Path file) {
    return unpacker -> {
      try {
        if (isStandardInput(file)) {
          unpacker.read(System.in, "");
        } else {
          unpacker.read(file);
        }
      } catch (GoshException e) {
        throw Problems.in(isStandardInput(file) ? "standard input" : file.toString(), e);
      }
    };
  }

  /** Returns the error for a file that could not be read or written. */
  public static GoshException fileError(IOException e) {
    if (Problems.isDiskFull(e)) {
      String file = e instanceof FileSystemException named ? named.getFile() : null;
      return Problems.cannot("write " + (file == null ? "the file of --output" : file), e);
    }
    String message =
        switch (e) {
          case NoSuchFileException missing -> missing.getFile() + " does not exist";
          case AccessDeniedException denied -> denied.getFile() + ": permission denied";
          default -> String.valueOf(e.getMessage());
        };
    return new GoshException(Kind.BAD_INPUT, message, e);
  }
}

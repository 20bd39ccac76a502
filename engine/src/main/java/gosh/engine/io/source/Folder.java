package gosh.engine.io.source;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/** The files of a folder or a zip archive, by their paths within it, with slashes. */
public interface Folder {
  /**
   * A file that holds some of a table's rows.
   *
   * @param columns the names and values of columns that are the same in all its rows, and are kept
   *     outside it. A value that is missing is empty.
   * @param schema the table's columns, each with its name in the files, if a log lists them
   */
  record Member(
      String name, SequencedMap<String, String> columns, SequencedMap<String, String> schema) {
    public static Member plain(String name) {
      return new Member(name, new LinkedHashMap<>(), new LinkedHashMap<>());
    }
  }

  /** Knows the folders that say themselves which of their files count. */
  @FunctionalInterface
  interface Catalog {
    /** Returns the files to read, or null if their names have to tell. */
    @Nullable List<Member> members(Folder folder);
  }

  List<String> names();

  /** Unpacks one file within the limits of the reading, and adds its name to any error. */
  void read(Member member, Unpacker.FileReader reader);
}

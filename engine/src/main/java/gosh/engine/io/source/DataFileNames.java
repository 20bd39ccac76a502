package gosh.engine.io.source;

import gosh.engine.io.Problems;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Picks the files of a folder or an archive that hold the graph. */
final class DataFileNames {

  private static final Pattern ASIDE =
      Pattern.compile(
          "(^|/)(_|\\.[^./])|(^|/)(readme|meta\\.|ent\\.|rel\\.)[^/]*$"
              + "|(^|/)(licen[cs]e|citation)(\\.(txt|cff|rst))?$"
              + "|\\.(md|html?|pdf|png|jpg|crc|bib)$");
  private static final Pattern GRAPH =
      Pattern.compile(
          "\\.(gml|graphml|net|mtx|graph|bcsr|edges|edgelist|adjlist|sif|nt)$|edges[^/]*$");
  private static final Pattern NUMBERING = Pattern.compile("(?<=^part)[-_.].*|\\d+|(?<=^x)..$");

  /** Hexadecimal counters, UUIDs and other random names: all have letters and digits in one run. */
  private static final Pattern RANDOM =
      Pattern.compile("(?<![a-z0-9])(?=[a-z]*\\d)([0-9a-f]{8,}+|[a-z0-9]{16,}+)(?![a-z0-9])");

  private DataFileNames() {}

  /** Returns the one file of data among {@code names}, or the files of one table in order. */
  static List<String> choose(List<String> names) {
    List<String> data = names.stream().filter(DataFileNames::isData).sorted().toList();
    List<String> graphs = data.stream().filter(name -> GRAPH.matcher(plain(name)).find()).toList();
    List<String> chosen = graphs.isEmpty() ? data : graphs;
    if (chosen.isEmpty()) {
      throw Problems.bad("it holds no file of data");
    }
    for (String name : chosen) {
      requireSiblings(chosen.getFirst(), name);
    }
    return chosen;
  }

  /** Returns false for documentation, and for the hidden files of Spark and macOS. */
  static boolean isData(String name) {
    return !ASIDE.matcher(plain(name)).find();
  }

  private static void requireSiblings(String first, String other) {
    boolean generated =
        isGenerated(first) && isGenerated(other) && extension(first).equals(extension(other));
    if (!stem(first).equals(stem(other)) && !generated) {
      throw Problems.bad(
          "it holds both "
              + Problems.quote(first)
              + " and "
              + Problems.quote(other)
              + ", which are not numbered files of one table; give the file with the edges alone");
    }
  }

  /** Returns whether a program named the file, or put it in the folder of a Hive partition. */
  private static boolean isGenerated(String name) {
    String file = plain(name).replaceFirst(".*/", "");
    Matcher random = RANDOM.matcher(file);
    // A date or a counter after a word, as in train_20200101, leaves the word to tell tables apart.
    return !HivePaths.member(name).columns().isEmpty()
        || random.results().anyMatch(run -> run.start() == 0 || !run.group().matches("\\d+"));
  }

  private static String extension(String name) {
    return plain(name).replaceFirst(".*/", "").replaceFirst("^.*\\.|^.*", "");
  }

  private static String stem(String name) {
    String path = plain(name);
    return NUMBERING.matcher(path.substring(path.lastIndexOf('/') + 1)).replaceAll("");
  }

  private static String plain(String name) {
    return name.replace('\\', '/').toLowerCase(Locale.ROOT);
  }
}

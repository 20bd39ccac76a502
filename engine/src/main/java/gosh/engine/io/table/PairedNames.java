package gosh.engine.io.table;

import gosh.engine.io.Problems;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Finds columns whose names differ in one word, as x_index and y_index or Interactor A and B do.
 */
final class PairedNames {
  private static final int MOST_COLUMNS = 256;
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)");

  /** Each word of a source, and then that of its target. */
  private static final List<String> OPPOSITES =
      words(
          "1 2 a b x y i j u v from to source target src dst start end left right head tail origin destination sender receiver subject object pre post orig dest in out");

  private static final List<String> ID_WORDS = words("id ids index idx node vertex interactor");
  private static final List<String> ROW_WORDS =
      words(
          "row edge transaction tx txn order event record interaction message call trip link review suid uuid rowid");
  private static final List<String> ATTRIBUTE_WORDS =
      words(
          "type class kind time date year age lat lon lng port score rating weight count degree synonyms organism taxid");

  /**
   * The columns of a source and its target.
   *
   * @param namesIds whether their other words say that they hold ids
   * @param isFromMerge whether they end in x and y, as pandas names what it has looked up for two
   *     ends
   */
  record Pair(int source, int target, boolean namesIds, boolean isFromMerge) {
    boolean has(int column) {
      return column == source || column == target;
    }
  }

  private PairedNames() {}

  /** Returns the pairs that could be ends, those that name ids first. */
  static List<Pair> in(List<String> names) {
    List<List<String>> all = names.stream().limit(MOST_COLUMNS).map(PairedNames::words).toList();
    List<Pair> pairs = new ArrayList<>();
    for (int source = 0; source < all.size(); source++) {
      List<String> words = all.get(source);
      for (int at = 0;
          at < words.size() && words.stream().noneMatch(ATTRIBUTE_WORDS::contains);
          at++) {
        List<String> opposite = new ArrayList<>(words);
        int place = OPPOSITES.indexOf(words.get(at));
        opposite.set(at, place % 2 == 0 ? OPPOSITES.get(place + 1) : "");
        int target = all.indexOf(opposite);
        boolean merged = at > 0 && words.getLast().equals("x");
        boolean ids =
            words.stream()
                .anyMatch(
                    word ->
                        ID_WORDS.contains(word)
                            || (!merged && word.length() > 1 && ColumnNames.isNoun(word)));
        if (target >= 0 && (words.size() > 1 || !words.getFirst().equals("1"))) {
          pairs.add(new Pair(source, target, ids || words.equals(List.of("u")), merged));
        }
      }
    }
    pairs.sort(Comparator.comparing(pair -> !pair.namesIds()));
    return pairs;
  }

  /** Returns whether a name, such as transaction_id, is that of a number for each row. */
  static boolean isRowId(String name) {
    return words(name).stream().anyMatch(ROW_WORDS::contains) || name.matches("(?i)no|nr");
  }

  static List<String> words(String name) {
    return BETWEEN_WORDS
        .splitAsStream(Problems.printable(name, 200))
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }
}

package gosh.engine.io.table;

import gosh.engine.assembly.SideRule;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the names in a header say about their columns, whatever their case and punctuation. */
public final class ColumnNames {
  /** Names of a source and its target, the surest first. */
  private static final List<String> PAIRS =
      split(
          "source target src dst src dest src tgt src trg src target source destination source dest from to start end origin destination origin dest head tail subject object sender receiver sender recipient follower followee follower followed follower following citing cited parent child caller callee payer payee user item user movie user product user business user friend left right buyer seller winner loser home away");

  private static final String PEOPLE =
      "user uid customer client buyer shopper visitor member reader listener viewer player student learner patient author actor person people reviewer voter guest subscriber employee developer account";
  private static final String GOODS =
      "item iid product sku asin stock article movie film book isbn song track album game video app paper publication course business restaurant hotel recipe job ad post news repo project page poi comic anime";

  /** The nouns for each kind of thing. */
  private static final List<List<String>> KINDS =
      Stream.of(
              PEOPLE,
              GOODS,
              "order basket cart invoice session playlist",
              "artist band",
              "drug compound chemical",
              "disease phenotype symptom",
              "gene protein",
              "tag keyword word term token topic genre category feature skill",
              "city airport country station location place venue store",
              "company organization organisation brand group team club",
              "character hero")
          .map(ColumnNames::split)
          .toList();

  /** Words that may stand beside a name, as in FromNodeId or source_name. */
  private static final List<String> AFFIXES =
      split("id node vertex name label index idx key code number");

  /** Words that say nothing of what a column holds. */
  private static final List<String> NEUTRAL =
      split("no nr entity col column field var level unnamed value");

  /** What one vertex is to another of its own kind. */
  private static final List<String> RELATIVES =
      split(
          "friend neighbor neighbour manager boss supervisor parent child follower followee followed following follows citing cited reference link linked related similar next previous contact partner referrer other");

  private static final List<String> WEIGHTS = split("weight weights edgeweight wt w");

  /** Columns that describe an edge, and so are not its ends. */
  private static final List<String> ATTRIBUTES =
      split(
          "id edgeid index unnamed0 type label key relation relationship interaction predicate event eventtype action time timestamp timeset date datetime year value count score rating quantity qty price amount");

  private ColumnNames() {}

  /** Lowers the case and drops punctuation, and the types of Neo4j: weight:float, :END_ID(Tag). */
  public static String normal(String name) {
    StringBuilder kept = new StringBuilder();
    String lower = name.toLowerCase(Locale.ROOT);
    int colon = lower.indexOf(':');
    int from =
        lower.startsWith(":start_id", colon) || lower.startsWith(":end_id", colon) ? colon : 0;
    for (int i = from; i < lower.length(); i++) {
      char c = lower.charAt(i);
      if (i > from && (c == '(' || (c == ':' && !lower.startsWith(": ", i)))) {
        break;
      } else if (Character.isLetterOrDigit(c)) {
        kept.append(c);
      }
    }
    return kept.toString();
  }

  /**
   * Returns the first column with a name, or -1. A name in another case or with other punctuation
   * counts.
   */
  public static int indexOf(List<String> names, String name) {
    String normal = normal(name);
    int found = names.indexOf(name);
    for (int column = 0; found < 0 && column < names.size() && !normal.isEmpty(); column++) {
      found = normal(names.get(column)).equals(normal) ? column : -1;
    }
    return found;
  }

  /** Returns the first column that has the first of some names that any has, or -1. */
  public static int firstOf(List<String> names, List<String> wanted) {
    return wanted.stream()
        .mapToInt(name -> indexOf(names, name))
        .filter(column -> column >= 0)
        .findFirst()
        .orElse(-1);
  }

  /** Returns whether two names are the same, as customer and CustomerID are. */
  public static boolean areSame(String name, String other) {
    return !normal(name).isEmpty() && stem(name).equals(stem(other));
  }

  /** Returns the columns that are named as a source and its target, or null. */
  public static int @Nullable [] ends(List<String> names) {
    if (isNeo4jExport(names)) {
      return new int[] {names.indexOf("_start"), names.indexOf("_end")};
    }
    List<String> stems = names.stream().map(ColumnNames::stem).toList();
    for (int pair = 0; pair < PAIRS.size(); pair += 2) {
      int source = find(names, stems, PAIRS.get(pair));
      int target = source < 0 ? -1 : find(names, stems, PAIRS.get(pair + 1));
      // Beside other columns, start and end are as likely to be the times of an edge.
      if (target >= 0 && !(PAIRS.get(pair).equals("start") && indexOf(names, "start") >= 2)) {
        return new int[] {source, target};
      }
    }
    for (int source = 0; source < names.size(); source++) {
      String first = normal(names.get(source));
      String noun = first.isEmpty() ? "" : first.substring(0, first.length() - 1);
      int target =
          noun.length() > 1 && (first.endsWith("1") || first.endsWith("a")) && isNoun(noun)
              ? indexOf(names, noun + (first.endsWith("1") ? "2" : "b"))
              : -1;
      if (target >= 0) {
        return new int[] {source, target};
      }
    }
    List<Integer> people = ofKind(names, 0);
    List<Integer> goods = ofKind(names, 1);
    if (people.size() != 1 || goods.size() != 1) {
      return null;
    }
    boolean swapped = goods.getFirst() == 0 && people.getFirst() == 1;
    return swapped ? new int[] {0, 1} : new int[] {people.getFirst(), goods.getFirst()};
  }

  /** Returns a column for each noun among some names that is one of people (0) or of goods (1). */
  static List<Integer> ofKind(List<String> names, int kind) {
    List<String> stems = names.stream().map(ColumnNames::stem).toList();
    return stems.stream()
        .filter(KINDS.get(kind)::contains)
        .distinct()
        .map(noun -> find(names, stems, noun))
        .toList();
  }

  /** Returns what the names of a source and its target say about sides. */
  public static SideRule sides(String source, String target) {
    String first = noun(source);
    String second = noun(target);
    if (first.equals(second)) {
      return first.isEmpty() ? SideRule.UNLESS_BY_CHANCE : SideRule.NEVER;
    } else if (kind(first) >= 0 && kind(second) >= 0 && kind(first) != kind(second)) {
      return SideRule.PREFIX_IF_SHARED;
    }
    List<String> both = List.of(source, target);
    boolean oneSet =
        both.stream()
                .flatMap(name -> PairedNames.words(name).stream())
                .anyMatch(RELATIVES::contains)
            || RELATIVES.contains(first)
            || RELATIVES.contains(second)
            || ends(both) != null
            || !PairedNames.in(both).isEmpty();
    return oneSet ? SideRule.UNLESS_BY_CHANCE : SideRule.ASK_IF_SHARED;
  }

  /** APOC's export has rows of nodes, with an _id, above rows of edges, with _start and _end. */
  public static boolean isNeo4jExport(List<String> names) {
    return names.contains("_start") && names.contains("_end");
  }

  /** Returns whether a name is that of one end, whatever the other is called. */
  public static boolean isEnd(String name) {
    return split("source target src dst from to start end left right head tail")
        .contains(stem(name));
  }

  /** Returns whether a name is that of a column of vertices, such as id, node or item_id. */
  public static boolean isId(String name) {
    String normal = normal(name);
    List<String> words = PairedNames.words(name);
    return split("id vertex node").contains(stem(name))
        || (normal.endsWith("id") && (kind(stem(name)) >= 0 || words.contains("id")));
  }

  /**
   * pandas writes its index without a name, reads it back as Unnamed: 0, and has its own name for
   * Parquet.
   */
  public static boolean isIndex(String name) {
    return List.of("", "unnamed0", "index", "indexlevel0").contains(normal(name));
  }

  /** Returns whether the ends have numbered names, such as node1 and node2, as ids have too. */
  static boolean isNumbered(List<String> names) {
    int[] ends = ends(names);
    return ends != null
        && !PAIRS.contains(stem(names.get(ends[0])))
        && kind(stem(names.get(ends[0]))) < 0;
  }

  public static int weight(List<String> names) {
    return firstOf(names, WEIGHTS);
  }

  static boolean isAttribute(String name) {
    return isIndex(name) || ATTRIBUTES.contains(normal(name)) || WEIGHTS.contains(normal(name));
  }

  /** Returns whether a word is more likely the name of a column than of a vertex. */
  public static boolean isCommon(String name) {
    return (isAttribute(name) && (name.isEmpty() || !normal(name).isEmpty()))
        || isId(name)
        || (name.length() > 1 && (isNoun(name) || PAIRS.contains(stem(name))));
  }

  /** Returns whether a name is that of a known kind of thing, such as users. */
  public static boolean isKind(String name) {
    return kind(noun(name)) >= 0;
  }

  static boolean isNoun(String name) {
    String stem = stem(name);
    return kind(stem) >= 0
        || RELATIVES.contains(stem)
        || split("node vertex id name entity col column").contains(stem);
  }

  /** Returns the last word of a name that tells what its column holds, or "" if none does. */
  private static String noun(String name) {
    String noun = "";
    for (String word :
        PairedNames.words(name.replaceFirst("(?i)(?<=.):(?!start_id|end_id).*", ""))) {
      String stem = stem(word);
      boolean telling =
          stem.length() > 1
              && !TextColumn.hasDigit(stem)
              && !isEnd(stem)
              && !AFFIXES.contains(stem)
              && !NEUTRAL.contains(stem);
      noun =
          !telling
              ? noun
              : stem.endsWith("s") && kind(stem) < 0 ? stem.substring(0, stem.length() - 1) : stem;
    }
    return noun;
  }

  private static int kind(String noun) {
    int kind = KINDS.size() - 1;
    while (kind >= 0 && !KINDS.get(kind).contains(noun)) {
      kind--;
    }
    return kind;
  }

  private static int find(List<String> names, List<String> stems, String noun) {
    int loose = stems.indexOf(noun);
    int exact = loose < 0 ? -1 : firstOf(names, List.of(noun, noun + "id"));
    return exact >= 0 ? exact : loose;
  }

  private static String stem(String name) {
    String stem = normal(name);
    for (String affix : AFFIXES) {
      if (stem.length() > affix.length() + 1 && stem.endsWith(affix)) {
        stem = stem.substring(0, stem.length() - affix.length());
      } else if (stem.length() > affix.length() + 1 && stem.startsWith(affix)) {
        stem = stem.substring(affix.length());
      }
    }
    return stem;
  }

  private static List<String> split(String text) {
    return List.of(text.split(" ", -1));
  }
}

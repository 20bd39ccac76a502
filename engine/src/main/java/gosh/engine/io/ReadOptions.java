package gosh.engine.io;

import gosh.engine.GoshException;
import gosh.engine.assembly.SideRule;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Sides;
import gosh.engine.graph.Spelling;
import gosh.engine.ids.VertexIds;
import gosh.engine.option.Option;
import gosh.engine.option.Settings;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to read a graph. Whatever is not set, or is empty, is taken from the file. Each option is
 * declared here alone. Immutable.
 */
public final class ReadOptions {
  /** The choice that leaves times or relations out. */
  public static final String NO_COLUMN = "none";

  /** Stands for a delimiter or a decimal mark that is not set. */
  public static final byte DETECT = 0;

  /** The one byte that stands for the delimiter {@code ::} while text is parsed. */
  public static final byte DOUBLE_COLON = 0x1F;

  public static final Option<String> FORMAT =
      Option.text(
          "format",
          "NAME",
          "One of " + GraphFormat.names() + ". Otherwise the content tells.",
          ReadOptions::format);
  public static final Option<Boolean> DIRECTED =
      Option.truth(
          "directed",
          "Whether edges have a direction. Otherwise they have one if the file says so.");
  public static final Option<Boolean> WEIGHTED =
      Option.truth("weighted", "Reads an unnamed third column as weights, or ignores all weights.");
  public static final Option<String> SOURCE_COLUMN =
      Option.of("source_column", String.class, "COLUMN", "A name, or a number from 1.");
  public static final Option<String> TARGET_COLUMN =
      Option.of("target_column", String.class, "COLUMN", "A name, or a number from 1.");
  public static final Option<String> WEIGHT_COLUMN =
      Option.of(
          "weight_column",
          String.class,
          "COLUMN",
          "A name, a number from 1, or an attribute of edges.");
  public static final Option<String> TIME_COLUMN =
      Option.text(
          "time_column",
          "COLUMN",
          "The column of times, or none. Without this, a column of dates or one named like time is taken.",
          _ -> {});
  public static final Option<Boolean> DAY_FIRST =
      Option.truth(
          "day_first",
          "Whether a date such as 01/02/2024 starts with its day, if its column does not tell.");
  public static final Option<String> RELATION_COLUMN =
      Option.text(
          "relation_column",
          "COLUMN",
          "The column of relations, or none. Without this, one named like relation or event is taken.",
          _ -> {});

  public static final Option<Boolean> HEADER =
      Option.truth("header", "Whether the first row names the columns.");
  public static final Option<String> DELIMITER =
      Option.text(
          "delimiter", "CHAR", "A punctuation mark, ::, tab or space.", ReadOptions::delimiter);
  public static final Option<String> DECIMAL =
      Option.text("decimal", "CHAR", "The decimal mark of weights: . or ,", ReadOptions::decimal);
  public static final Option<String> ENCODING =
      Option.text("encoding", "NAME", "Such as windows-1250.", ReadOptions::encoding);
  public static final Option<Integer> SKIP_LINES =
      Option.integer("skip_lines", 0, Integer.MAX_VALUE, "The lines to pass over at the top.")
          .byDefault(0);
  public static final Option<Boolean> BIPARTITE =
      Option.truth(
          "bipartite",
          "Whether sources and targets are two sides with ids of their own, such as users and items. Otherwise the names and ids of the columns tell.");
  public static final Option<Boolean> LABEL_IDS =
      Option.truth("label_ids", "Whether the labels in Pajek, GML and GraphML are the ids.");

  public static final Option<String> MISSING =
      Option.of(
          "missing",
          String.class,
          "WORDS",
          "The words in text that stand for no value, between commas, in place of NULL and the like. It may be empty.");
  public static final Option<Boolean> MATRIX =
      Option.truth(
          "matrix",
          "Whether the table is a pivot or an adjacency matrix, with an edge in each cell.");
  public static final Option<String> SHEET =
      Option.of("sheet", String.class, "NAME", "The sheet of a workbook to read.");

  public static final List<Option<?>> ALL =
      List.of(
          FORMAT,
          DIRECTED,
          WEIGHTED,
          SOURCE_COLUMN,
          TARGET_COLUMN,
          WEIGHT_COLUMN,
          TIME_COLUMN,
          DAY_FIRST,
          RELATION_COLUMN,
          HEADER,
          DELIMITER,
          DECIMAL,
          ENCODING,
          SKIP_LINES,
          BIPARTITE,
          LABEL_IDS,
          MISSING,
          MATRIX,
          SHEET);

  public static final ReadOptions DEFAULTS = new ReadOptions(Settings.NONE);

  public final @Nullable GraphFormat format;
  public final @Nullable Boolean directed;
  public final String sourceColumn;
  public final String targetColumn;
  public final String weightColumn;
  public final @Nullable Boolean header;
  public final byte delimiter;
  public final byte decimal;
  public final @Nullable Charset encoding;
  public final int skipLines;
  public final @Nullable Boolean labelIds;
  public final SideRule sides;
  public final @Nullable Set<String> missing;
  public final @Nullable Boolean matrix;
  public final String sheet;
  public final ReadLimits limits;

  /** The names that the ends had in the graph which this input belongs to, or nothing. */
  public final List<String> graphColumns;

  /** Whether the edges are added to a graph, and so need not look like one themselves. */
  public final boolean areAdditions;

  /** The ids and sides of that graph, if it has two. */
  public final @Nullable SidedIds addedTo;

  /**
   * The vertices of a two-sided graph.
   *
   * @param shareNoName whether the sides have prefixes, but are known to share no name
   */
  public record SidedIds(VertexIds ids, Sides sides, boolean shareNoName) {}

  private final Settings settings;
  private final @Nullable Boolean weighted;

  public ReadOptions(Settings settings) {
    this(settings, SideRule.of(settings.given(BIPARTITE)), ReadLimits.NONE, false, null, List.of());
  }

  private ReadOptions(
      Settings settings,
      SideRule sides,
      ReadLimits limits,
      boolean areAdditions,
      @Nullable SidedIds addedTo,
      List<String> graphColumns) {
    this.addedTo = addedTo;
    this.graphColumns = graphColumns;
    this.areAdditions = areAdditions;
    this.settings = settings;
    this.sides = sides;
    this.limits = limits;
    format = format(settings.get(FORMAT, ""));
    directed = settings.given(DIRECTED);
    String words = settings.given(MISSING);
    missing =
        words == null
            ? null
            : Stream.of(words.split(",", -1))
                .map(String::strip)
                .filter(word -> !word.isEmpty())
                .collect(Collectors.toSet());
    matrix = settings.given(MATRIX);
    sheet = settings.get(SHEET, "");
    weighted = settings.given(WEIGHTED);
    sourceColumn = settings.get(SOURCE_COLUMN, "");
    targetColumn = settings.get(TARGET_COLUMN, "");
    weightColumn = settings.get(WEIGHT_COLUMN, "");
    header = settings.given(HEADER);
    delimiter = delimiter(settings.get(DELIMITER, ""));
    decimal = decimal(settings.get(DECIMAL, ""));
    encoding = encoding(settings.get(ENCODING, ""));
    skipLines = settings.get(SKIP_LINES);
    labelIds = settings.given(LABEL_IDS);
    if (ignoresWeights() && !weightColumn.isEmpty()) {
      throw bad("a weight column is named, but weights are turned off");
    }
    if (!sourceColumn.isEmpty() && sourceColumn.equals(targetColumn)) {
      throw bad("the source and the target column are both " + Problems.quote(sourceColumn));
    }
  }

  /** Returns these options with one set, or throws if the value is not allowed. */
  public <T> ReadOptions with(Option<T> option, T value) {
    Settings more = settings.with(option, value);
    return new ReadOptions(
        more,
        option.name().equals(BIPARTITE.name()) ? SideRule.of(more.given(BIPARTITE)) : sides,
        limits,
        areAdditions,
        addedTo,
        graphColumns);
  }

  /** Returns the options for additions to a graph, which take its direction and meet its ids. */
  public ReadOptions forAdditionsTo(Graph graph, VertexIds ids) {
    Sides found = graph.sides();
    // Numbers are expected to meet, so that item 31 can join beside user 31.
    boolean apart =
        found != null
            && found.arePrefixed()
            && !found.ownIdsOverlap()
            && !Spelling.own(ids, found).areIntegers(null);
    Events events = graph.events();
    return new ReadOptions(
        withoutEvents(
                events == null || !events.isTimed(), events == null || events.relations().isEmpty())
            .settings
            .with(DIRECTED, graph.isDirected()),
        sides.forAdditionsTo(found),
        limits,
        true,
        found == null ? null : new SidedIds(ids, found, apart),
        graphColumns);
  }

  /** Returns the options for an input that belongs to a graph whose ends had these names. */
  public ReadOptions forColumns(String source, String target) {
    // A table without a header has numbers, which say nothing of another table.
    List<String> names = Stream.of(source, target).filter(name -> !name.matches("\\d*")).toList();
    return new ReadOptions(
        settings, sides, limits, areAdditions, addedTo, names.size() == 2 ? names : List.of());
  }

  /**
   * Returns the options for a table that comes with the graph's file, and is likely saved as that
   * is.
   */
  public ReadOptions forCompanion() {
    ReadOptions shared =
        new ReadOptions(Settings.NONE, sides, limits, areAdditions, addedTo, graphColumns);
    for (Option<String> option : List.of(ENCODING, MISSING)) {
      String value = settings.given(option);
      shared = value == null ? shared : shared.with(option, value);
    }
    return shared;
  }

  /**
   * Returns whether some cells hold a name that was chosen for a column, or that the graph's
   * columns have.
   */
  public boolean namesAnyOf(List<String> cells) {
    return Stream.concat(Stream.of(sourceColumn, targetColumn, weightColumn), graphColumns.stream())
        .anyMatch(name -> !name.matches("\\d*") && cells.stream().anyMatch(name::equalsIgnoreCase));
  }

  public ReadOptions withoutWeights() {
    return with(WEIGHT_COLUMN, "").with(WEIGHTED, false);
  }

  /** Returns the value of an option that has no field here, or null if it was not given. */
  public <T> @Nullable T given(Option<T> option) {
    return settings.given(option);
  }

  /** Returns these options with no column of times or of relations, unless one was named. */
  public ReadOptions withoutEvents(boolean times, boolean relations) {
    ReadOptions options = times && given(TIME_COLUMN) == null ? with(TIME_COLUMN, NO_COLUMN) : this;
    return relations && given(RELATION_COLUMN) == null
        ? options.with(RELATION_COLUMN, NO_COLUMN)
        : options;
  }

  public ReadOptions within(ReadLimits others) {
    return new ReadOptions(settings, sides, others, areAdditions, addedTo, graphColumns);
  }

  public static boolean canDelimit(char c) {
    return c > 0 && c < 127 && "\"\r\n".indexOf(c) < 0 && !Character.isLetterOrDigit(c);
  }

  public boolean ignoresWeights() {
    return weighted != null && !weighted;
  }

  public boolean requiresWeights() {
    return (weighted != null && weighted) || !weightColumn.isEmpty();
  }

  /** Returns the name of the attribute that holds an edge's weight. */
  public String weightAttribute() {
    return weightColumn.isEmpty() ? "weight" : weightColumn;
  }

  public boolean choosesColumns() {
    return !sourceColumn.isEmpty() || !targetColumn.isEmpty() || !weightColumn.isEmpty();
  }

  private static @Nullable GraphFormat format(String name) {
    return name.isEmpty() || name.equalsIgnoreCase("auto") ? null : GraphFormat.named(name);
  }

  /** A space stands for any run of spaces and tabs. */
  private static byte delimiter(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "" -> DETECT;
      case "tab", "\\t" -> '\t';
      case "space", "whitespace" -> ' ';
      case "::" -> DOUBLE_COLON;
      case "comma" -> ',';
      case "semicolon" -> ';';
      default -> {
        if (text.length() > 1 || !canDelimit(text.charAt(0))) {
          throw Option.refusal(
              "delimiter", "one punctuation mark, ::, tab or space", Problems.quote(text));
        }
        yield (byte) text.charAt(0);
      }
    };
  }

  private static byte decimal(String mark) {
    if (!mark.isEmpty() && !mark.equals(".") && !mark.equals(",")) {
      throw Option.refusal("decimal", "'.' or ','", Problems.quote(mark));
    }
    return mark.isEmpty() ? DETECT : (byte) mark.charAt(0);
  }

  private static @Nullable Charset encoding(String name) {
    try {
      return name.isEmpty() ? null : Charset.forName(name.replace("latin-", "latin"));
    } catch (IllegalArgumentException _) {
      throw Option.refusal(
          "encoding", "one such as UTF-8, UTF-16 or windows-1250", Problems.quote(name));
    }
  }

  private static GoshException bad(String message) {
    return new GoshException(GoshException.Kind.BAD_OPTION, message);
  }
}

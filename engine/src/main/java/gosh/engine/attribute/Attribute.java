package gosh.engine.attribute;

import gosh.engine.graph.IntLists;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Longs;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One column of {@link Attributes}. Each value is kept as its text, once. Immutable.
 *
 * @param isList whether a row may have several values
 * @param values the distinct values, numbered by their codes
 * @param numbers what each of those is as a number, unless they are text. A flag is 0 or 1.
 * @param codes those of each row
 */
public record Attribute(
    String name,
    Kind kind,
    boolean isList,
    VertexIds values,
    DoubleBuffer numbers,
    IntLists codes,
    List<MemorySegment> sections) {
  static final int SECTIONS = 3 + IntLists.SECTIONS;

  /** What all values of a column are. Their order is part of the stored format. */
  public enum Kind {
    TEXT,
    NUMBER,
    FLAG
  }

  // No leading zero, and no more digits than a double holds: those are codes.
  private static final Pattern NUMBER =
      Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.\\d+)?([eE][-+]?\\d{1,2})?");

  /** Uses some sections in place. The first holds the kind, whether it is a list, and the name. */
  static Attribute wrap(List<MemorySegment> sections) {
    String head =
        new String(sections.getFirst().toArray(ValueLayout.JAVA_BYTE), StandardCharsets.UTF_8);
    return new Attribute(
        head.substring(2),
        Kind.values()[head.charAt(0) - '0'],
        head.charAt(1) == '1',
        VertexIds.wrap(sections.get(1), Arena.global()),
        sections.get(2).asByteBuffer().order(ByteOrder.nativeOrder()).asDoubleBuffer(),
        new IntLists(sections.subList(3, SECTIONS)),
        sections);
  }

  /** Returns a column of whatever kind its values are, which lives until {@code owner} closes. */
  static Attribute of(String name, boolean isList, VertexIds values, IntLists codes, Arena owner) {
    Predicate<Predicate<String>> all =
        test -> IntStream.range(0, values.size()).mapToObj(values::id).allMatch(test);
    Kind kind =
        values.size() == 0
            ? Kind.TEXT
            : all.test(text -> NUMBER.matcher(text).matches())
                ? Kind.NUMBER
                : all.test(text -> text.matches("(?i)true|false")) ? Kind.FLAG : Kind.TEXT;
    Longs numbers = Longs.allocate(owner, kind == Kind.TEXT ? 0 : values.size());
    for (int code = 0; code < numbers.length(); code++) {
      numbers.set(
          code,
          Double.doubleToLongBits(
              kind == Kind.NUMBER
                  ? Double.parseDouble(values.id(code))
                  : Boolean.parseBoolean(values.id(code)) ? 1 : 0));
    }
    MemorySegment head =
        MemorySegment.ofArray(
            (kind.ordinal() + (isList ? "1" : "0") + name).getBytes(StandardCharsets.UTF_8));
    return wrap(
        Stream.concat(
                Stream.of(head, values.copy(owner).segment(), numbers.segment()),
                codes.sections().stream())
            .toList());
  }

  /**
   * Returns a row's value: a String, a Double, a Boolean or a list of those, or null if it has
   * none.
   */
  public @Nullable Object get(int row) {
    List<Object> all =
        Arrays.stream(codes.list(row))
            .<Object>mapToObj(
                code ->
                    switch (kind) {
                      case TEXT -> values.id(code);
                      case NUMBER -> numbers.get(code);
                      case FLAG -> numbers.get(code) != 0;
                    })
            .toList();
    return all.isEmpty() ? null : isList ? all : all.getFirst();
  }
}

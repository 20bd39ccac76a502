package gosh.server.catalog;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import com.google.protobuf.InvalidProtocolBufferException;
import gosh.kernels.memory.Ints;
import gosh.server.store.DamagedFileException;
import gosh.v1.Ids;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The classes that a map is coloured by.
 *
 * @param classes for each vertex its place in {@code names} plus 1, or 0 if it has no class
 * @param job the id of the job that gave them, by which a link knows its own labels
 */
public record MapLabels(Ints classes, List<String> names, String job) {
  /** Gives each vertex the first class that is listed for it. Vertex -1 is skipped. */
  public static MapLabels of(
      int vertexCount, int[] vertices, List<String> given, String job, Arena owner) {
    Ints classes = Ints.allocate(owner, vertexCount);
    Map<String, Integer> numbers = new LinkedHashMap<>();
    for (int i = 0; i < vertices.length; i++) {
      if (vertices[i] >= 0 && classes.get(vertices[i]) == 0) {
        numbers.putIfAbsent(given.get(i), numbers.size() + 1);
        classes.set(vertices[i], numbers.getOrDefault(given.get(i), 0));
      }
    }
    return new MapLabels(classes, List.copyOf(numbers.keySet()), job);
  }

  static MapLabels wrap(List<MemorySegment> sections) {
    try {
      return new MapLabels(
          new Ints(sections.get(0)),
          Ids.parseFrom(sections.get(1).toArray(JAVA_BYTE)).getTextsList(),
          sections.size() > 2
              ? new String(sections.get(2).toArray(JAVA_BYTE), StandardCharsets.UTF_8)
              : "");
    } catch (InvalidProtocolBufferException e) {
      throw new DamagedFileException("its labels cannot be read");
    }
  }

  /**
   * Returns the place in {@link #names} of a vertex's class, or -1. One that was added later has
   * none.
   */
  public int number(int vertex) {
    return vertex < classes.length() ? classes.get(vertex) - 1 : -1;
  }

  public @Nullable String of(int vertex) {
    return number(vertex) < 0 ? null : names.get(number(vertex));
  }

  List<MemorySegment> sections() {
    return List.of(
        classes.segment(),
        MemorySegment.ofArray(Ids.newBuilder().addAllTexts(names).build().toByteArray()),
        MemorySegment.ofArray(job.getBytes(StandardCharsets.UTF_8)));
  }
}

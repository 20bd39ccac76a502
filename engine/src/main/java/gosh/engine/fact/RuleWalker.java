package gosh.engine.fact;

import gosh.engine.nearby.VertexSlots;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/**
 * Follows rules from one vertex, with bounded work for each. No path meets a vertex twice, so a
 * fact never speaks for itself. For one thread.
 */
public final class RuleWalker {
  /** How many facts of each way are followed from the source. */
  public static final int MOST_FIRST = 128;

  private static final int MOST_VERTICES = 128;
  private static final int MOST_FACTS = 1024;

  /**
   * The vertices that a path has reached, in slots from 1 on, and how much of a walk flows to each.
   */
  public static final class Front {
    public final VertexSlots slots;
    public final float[] flows = new float[MOST_FACTS + 2];

    // The vertex after the source on all paths to one, or -1 if they differ.
    private final int[] vias = new int[MOST_FACTS + 2];

    private Front(int vertices) {
      slots = new VertexSlots(vertices);
    }

    private void add(int vertex, float flow, int via) {
      int fresh = slots.end();
      int slot = slots.add(vertex);
      flows[slot] = slot == fresh ? flow : flows[slot] + flow;
      vias[slot] = slot == fresh || vias[slot] == via ? via : -1;
    }
  }

  private final Facts facts;
  private final Front[] fronts;

  public RuleWalker(Facts facts) {
    this.facts = facts;
    this.fronts =
        Stream.generate(() -> new Front(facts.vertexCount())).limit(3).toArray(Front[]::new);
  }

  /**
   * Hands over what each rule reaches, with the rule's place.
   *
   * @param rules in the order of their ways, so that they share their first steps
   * @param own a {@link Facts#sample} of the source
   */
  public void follow(List<Rule> rules, int source, int[] own, ObjIntConsumer<Front> reached) {
    int first = -1;
    int second = -1;
    int at = 0;
    for (int i = 0; i < rules.size(); i++) {
      Rule rule = rules.get(i);
      if (rule.first() != first) {
        first = rule.first();
        second = -1;
        at = start(first, source, own, at);
      }
      if (fronts[0].slots.end() == 1) {
        continue;
      }
      if (rule.second() != second) {
        second = rule.second();
        step(fronts[0], second, source, fronts[1]);
      }
      if (rule.third() >= 0) {
        step(fronts[1], rule.third(), source, fronts[2]);
      }
      reached.accept(fronts[rule.length() - 1], i);
    }
  }

  private int start(int way, int source, int[] own, int from) {
    int start = from;
    while (start < own.length && own[start] < way) {
      start += 2;
    }
    int end = start;
    while (end < own.length && own[end] == way) {
      end += 2;
    }
    fronts[0].slots.reset(MOST_FACTS);
    for (int at = start; at < end; at += 2) {
      if (own[at + 1] != source) {
        fronts[0].add(own[at + 1], 2f / (end - start), own[at + 1]);
      }
    }
    return end;
  }

  private void step(Front from, int way, int source, Front to) {
    to.slots.reset(MOST_FACTS);
    int size = from.slots.end() - 1;
    int taken = Math.min(size, MOST_VERTICES);
    for (int i = 0, left = MOST_FACTS; i < taken; i++) {
      int slot = 1 + i * size / taken;
      int vertex = from.slots.vertex(slot);
      long start = facts.start(vertex, way);
      long count = facts.end(vertex, way, start) - start;
      // Most vertices have few facts of a way, so each may take more than an even share.
      int read = (int) Math.min(count, Math.min(left, 3 * left / (taken - i + 2) + 1));
      float flow = from.flows[slot] * size / taken / Math.max(read, 1);
      left -= read;
      for (int j = 0; j < read; j++) {
        int other = facts.otherAt(start + (read == count ? j : j * count / read));
        if (other != source && other != vertex && other != from.vias[slot]) {
          to.add(other, flow, from.vias[slot]);
        }
      }
    }
  }
}

package gosh.engine.assembly;

import gosh.engine.graph.Sides;
import org.jspecify.annotations.Nullable;

/** How the two columns of incoming edges become the {@link Sides} of a graph. */
public enum SideRule {
  /** The graph has one set of vertices, whatever the columns hold. */
  NEVER,
  /** The graph is two-sided if the columns share no id, and chance cannot explain that. */
  UNLESS_BY_CHANCE,
  /** The graph is two-sided if the columns share no id. */
  IF_DISJOINT,
  /** Likewise. Shared ids make one set if they plainly are one, and are otherwise an error. */
  ASK_IF_SHARED,
  /** The graph is two-sided, and ids get the prefix of their side if the columns share any. */
  PREFIX_IF_SHARED,
  /** Each id gets the prefix of its column's side. */
  PREFIX,
  /** Likewise, unless it has a prefix already. This is for additions to prefixed sides. */
  COMPLETE;

  /** Returns the rule for what a user has said of being bipartite, or has left open. */
  public static SideRule of(@Nullable Boolean bipartite) {
    return bipartite == null ? UNLESS_BY_CHANCE : bipartite ? PREFIX : NEVER;
  }

  /** Returns the rule for additions to a graph, so that they meet its ids. */
  public SideRule forAdditionsTo(@Nullable Sides sides) {
    if (this == NEVER || (this == PREFIX && (sides == null || sides.arePrefixed()))) {
      return this;
    }
    return sides != null && sides.arePrefixed() ? COMPLETE : IF_DISJOINT;
  }

  /** Returns whether ids are sure to get prefixes. */
  public boolean prefixes() {
    return this == PREFIX || this == COMPLETE;
  }

  /** Returns whether the two columns' ids are kept apart while they are read. */
  public boolean keepsApart() {
    return prefixes() || this == ASK_IF_SHARED || this == PREFIX_IF_SHARED;
  }
}

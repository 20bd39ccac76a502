package gosh.server.query;

import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.signal.Basket;
import gosh.server.wire.IdList;
import gosh.server.wire.IdLookup;
import gosh.server.wire.Statuses;
import gosh.v1.Ids;
import gosh.v1.RecommendLinksRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the visitors of a request. */
final class Baskets {
  private Baskets() {}

  /**
   * Returns each basket, without its unknown ids if those are skipped. Its vertices are sought on
   * one side.
   */
  static List<Basket> of(
      RecommendLinksRequest request, IdLookup lookup, Side side, @Nullable Sides sides) {
    if (request.getBasketsCount() > 0 && request.hasIds()) {
      throw Statuses.invalid("give either ids or baskets to recommend for");
    } else if (request.getBasketsCount() > 0 && request.hasExcludedPairs()) {
      throw Statuses.invalid("a visitor has no id, so give its exclusions as one list");
    }
    List<Float> weights = request.getBasketWeightsList();
    if (!weights.isEmpty()
        && (weights.size()
                != request.getBasketsList().stream()
                    .mapToInt(ids -> new IdList("baskets", ids).size())
                    .sum()
            || !weights.stream().allMatch(weight -> weight > 0 && Float.isFinite(weight)))) {
      throw Statuses.invalid("a basket needs one weight above 0 for each of its ids");
    }
    List<Basket> baskets = new ArrayList<>();
    int before = 0;
    for (Ids listed : request.getBasketsList()) {
      String name = request.getBasketsCount() == 1 ? "the basket" : "basket " + baskets.size();
      IdList ids = new IdList(name, listed);
      int[] found = lookup.queries(ids, side);
      int[] known = IntStream.range(0, found.length).filter(i -> found[i] >= 0).toArray();
      if (known.length == 0 && !request.getPopularFallback()) {
        throw Statuses.invalid(
            name
                + (found.length == 0 ? " is empty" : " has no id that is a vertex")
                + ": give a vertex that the visitor links to, or `fallback=popular`");
      } else if (sides != null) {
        requireOneSide(name, ids, found, sides);
      }
      float[] own = new float[known.length];
      for (int i = 0; i < own.length; i++) {
        own[i] = weights.isEmpty() ? 1 : weights.get(before + known[i]);
      }
      baskets.add(new Basket(RequestFields.known(found), own));
      before += found.length;
    }
    return baskets;
  }

  private static void requireOneSide(String name, IdList ids, int[] basket, Sides sides) {
    int left = -1;
    int right = -1;
    for (int i = basket.length - 1; i >= 0; i--) {
      left = basket[i] >= 0 && sides.of(basket[i]) == Side.LEFT ? i : left;
      right = basket[i] >= 0 && sides.of(basket[i]) == Side.RIGHT ? i : right;
    }
    if (left >= 0 && right >= 0) {
      throw Statuses.invalid(
          "%s must lie on one side, but %s is on the left and %s on the right"
              .formatted(name, Statuses.quote(ids.text(left)), Statuses.quote(ids.text(right))));
    }
  }
}

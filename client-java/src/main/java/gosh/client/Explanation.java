package gosh.client;

import gosh.v1.ExplainLinkResponse;
import java.util.List;

/**
 * Why a vertex is recommended for another.
 *
 * @param reasons the source's neighbours, each with the share of the score that is lost without it
 * @param paths with a relation, chains of facts from the source to the target, the surest first
 */
public record Explanation(List<Neighbor> reasons, List<Chain> paths) {
  /**
   * A chain of up to three facts.
   *
   * @param relations one between each two ids. One that runs against its fact's direction starts
   *     with ~.
   * @param confidence how often such a chain leads to an answer
   */
  public record Chain(List<String> ids, List<String> relations, float confidence) {}

  static Explanation of(ExplainLinkResponse message) {
    return new Explanation(
        Wire.rankings(message.getReasons()).get(0),
        message.getPathsList().stream()
            .map(
                path ->
                    new Chain(
                        Wire.ids(path.getIds()),
                        path.getStepsList().stream()
                            .map(step -> (step.getInward() ? "~" : "") + step.getRelation())
                            .toList(),
                        path.getConfidence()))
            .toList());
  }
}

package gosh.server.wire;

import gosh.engine.evaluate.Evaluation;
import gosh.engine.evaluate.F1;
import gosh.v1.RankingEvaluation;
import gosh.v1.RankingQuality;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What an evaluation has found, on its way to a client. */
public final class EvaluationMessages {
  private EvaluationMessages() {}

  public static gosh.v1.Evaluation describe(Evaluation found) {
    var message =
        describe(found.f1()).toBuilder()
            .setSplit(found.split())
            .setTrainEdgeCount(found.trainEdges())
            .setUnknownShare(found.unknownShare());
    Optional.ofNullable(found.pairs())
        .ifPresent(
            pairs -> {
              message
                  .setAuc(pairs.auc())
                  .setAucError(pairs.error())
                  .setDegreeAuc(pairs.degreeAuc())
                  .setTestEdgeCount(pairs.edges());
              Optional.ofNullable(pairs.twoHopAuc()).ifPresent(message::setTwoHopAuc);
            });
    Optional.ofNullable(found.ranking())
        .ifPresent(
            lists -> {
              RankingEvaluation.Builder ranking =
                  message.getRankingBuilder().setK(lists.k()).setQueryCount(lists.queries());
              lists
                  .methods()
                  .forEach(
                      (method, quality) ->
                          ranking.setField(
                              RankingEvaluation.getDescriptor()
                                  .findFieldByName(method.name().toLowerCase(Locale.ROOT)),
                              RankingQuality.newBuilder()
                                  .setRecall(quality.recall())
                                  .setRecallError(quality.error())
                                  .setNdcg(quality.ndcg())
                                  .build()));
            });
    for (Evaluation.OfFacts facts : found.facts()) {
      Optional.ofNullable(facts.relation())
          .ifPresent(
              message
                      .addFactsBuilder()
                      .setAnswerCount(facts.answers())
                      .setGosh(describe(facts.gosh()))
                      .setCommonest(describe(facts.commonest()))
                  ::setRelation);
    }
    return message.build();
  }

  public static gosh.v1.Evaluation describe(@Nullable F1 f1) {
    var message = gosh.v1.Evaluation.newBuilder();
    return (f1 == null
            ? message
            : message
                .setMicroF1(f1.micro())
                .setMacroF1(f1.macro())
                .setFittedLabelCount(f1.fitted())
                .setTestedLabelCount(f1.tested()))
        .build();
  }

  private static gosh.v1.Ranks describe(Evaluation.Ranks ranks) {
    return gosh.v1.Ranks.newBuilder()
        .setMrr(ranks.mrr())
        .setMrrError(ranks.error())
        .setHitsAtOne(ranks.hitsAt1())
        .setHitsAtTen(ranks.hitsAt10())
        .build();
  }
}

package gosh.cli.local;

import gosh.cli.console.Json;
import gosh.engine.evaluate.Evaluation;
import gosh.engine.io.SafeText;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Prints what an evaluation has found, as text or as JSON. */
record EvaluationPrinter(PrintWriter out) {
  void printJson(Evaluation result) {
    Evaluation.OfPairs pairs = result.pairs();
    Json object =
        new Json()
            .put("split", result.split())
            .put("auc", figure(pairs, Evaluation.OfPairs::auc))
            .put("auc_error", figure(pairs, Evaluation.OfPairs::error))
            .put("degree_auc", figure(pairs, Evaluation.OfPairs::degreeAuc))
            .put("two_hop_auc", figure(pairs, Evaluation.OfPairs::twoHopAuc))
            .put("unknown_share", round(result.unknownShare()));
    Optional.ofNullable(result.f1())
        .ifPresent(
            f1 ->
                object
                    .put("micro_f1", round(f1.micro()))
                    .put("macro_f1", round(f1.macro()))
                    .put("fitted_labels", f1.fitted())
                    .put("tested_labels", f1.tested()));
    Optional.ofNullable(result.ranking())
        .ifPresent(
            lists -> {
              Json ranking = new Json().put("k", lists.k()).put("queries", lists.queries());
              lists
                  .methods()
                  .forEach(
                      (method, quality) ->
                          ranking.put(
                              method.name().toLowerCase(Locale.ROOT),
                              new Json()
                                  .put("recall", round(quality.recall()))
                                  .put("recall_error", round(quality.error()))
                                  .put("ndcg", round(quality.ndcg()))));
              object.put("ranking", ranking);
            });
    if (!result.facts().isEmpty()) {
      object.put(
          "facts",
          result.facts().stream()
              .map(
                  facts ->
                      new Json()
                          .put("relation", facts.relation())
                          .put("answers", facts.answers())
                          .put("gosh", json(facts.gosh()))
                          .put("commonest", json(facts.commonest())))
              .toList());
    }
    out.println(
        object
            .put("train_edges", result.trainEdges())
            .put("test_edges", pairs == null ? 0 : pairs.edges()));
  }

  void printText(Evaluation result) {
    Evaluation.OfPairs pairs = result.pairs();
    out.println(
        "trained on "
            + result.trainEdges()
            + " edges, tested on "
            + (pairs == null ? 0 : pairs.edges())
            + " of "
            + result.split());
    if (pairs != null) {
      row("AUC", pairs.auc(), "against random non-edges, +-" + round(pairs.error()));
      row("degrees", pairs.degreeAuc(), "the same by the degrees alone");
      Optional.ofNullable(pairs.twoHopAuc())
          .ifPresent(auc -> row("two-hop AUC", auc, "against non-edges two hops apart"));
    }
    row(
        "unknown",
        result.unknownShare(),
        "percent of the hidden events came from vertices without any before");
    Optional.ofNullable(result.f1())
        .ifPresent(
            f1 -> {
              row(
                  "micro-F1",
                  f1.micro(),
                  "of the classes, fitted to "
                      + f1.fitted()
                      + " vertices and tested on "
                      + f1.tested());
              row("macro-F1", f1.macro(), "of the classes, each counting alike");
            });
    Optional.ofNullable(result.ranking())
        .ifPresent(
            lists -> {
              out.printf(
                  "%nthe first %s recommendations for %s vertices%n%-16s %6s %6s %6s%n",
                  lists.k(), lists.queries(), "", "recall", "NDCG", "+-");
              lists
                  .methods()
                  .forEach(
                      (method, quality) ->
                          out.printf(
                              Locale.ROOT,
                              "%-16s %6.2f %6.2f %6.2f%n",
                              name(method),
                              quality.recall(),
                              quality.ndcg(),
                              quality.error()));
            });
    if (!result.facts().isEmpty()) {
      out.printf(
          "%n%7s %6s %6s %7s %7s %9s  relation%n",
          "answers", "MRR", "+-", "hits@1", "hits@10", "commonest");
    }
    for (Evaluation.OfFacts facts : result.facts()) {
      Evaluation.Ranks ranks = facts.gosh();
      out.printf(
          Locale.ROOT,
          "%7d %6.2f %6.2f %7.2f %7.2f %9.2f  %s%n",
          facts.answers(),
          ranks.mrr(),
          ranks.error(),
          ranks.hitsAt1(),
          ranks.hitsAt10(),
          facts.commonest().mrr(),
          SafeText.shown(Objects.requireNonNullElse(facts.relation(), "(all)")));
    }
  }

  private void row(String name, double percent, String meaning) {
    out.printf(Locale.ROOT, "%-12s %6.2f  %s%n", name, percent, meaning);
  }

  private static String name(Evaluation.Method method) {
    return switch (method) {
      case GOSH -> "Gosh";
      case THREE_STEP_WALK -> "three-step walk";
      case POPULARITY, POPULAR_LATELY, OWN_HISTORY ->
          method.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    };
  }

  private static Json json(Evaluation.Ranks ranks) {
    return new Json()
        .put("mrr", round(ranks.mrr()))
        .put("mrr_error", round(ranks.error()))
        .put("hits_at_1", round(ranks.hitsAt1()))
        .put("hits_at_10", round(ranks.hitsAt10()));
  }

  private static @Nullable Double figure(
      Evaluation.@Nullable OfPairs pairs, Function<Evaluation.OfPairs, @Nullable Double> which) {
    return Optional.ofNullable(pairs).map(which).map(EvaluationPrinter::round).orElse(null);
  }

  private static double round(double percent) {
    return Json.round(percent, 2);
  }
}

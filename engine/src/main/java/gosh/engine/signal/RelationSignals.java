package gosh.engine.signal;

import static gosh.engine.signal.RelationSignal.ANSWERS_PER_SOURCE;
import static gosh.engine.signal.RelationSignal.BEST;
import static gosh.engine.signal.RelationSignal.BEST_COMPANY;
import static gosh.engine.signal.RelationSignal.BEST_OF_ONE;
import static gosh.engine.signal.RelationSignal.BEST_SHARED;
import static gosh.engine.signal.RelationSignal.FACTOR_BACK;
import static gosh.engine.signal.RelationSignal.FACTOR_BOTH;
import static gosh.engine.signal.RelationSignal.FACTOR_CHANCE;
import static gosh.engine.signal.RelationSignal.FACTOR_SCORE;
import static gosh.engine.signal.RelationSignal.FACTS_BETWEEN;
import static gosh.engine.signal.RelationSignal.FLOW_OF_SHORT;
import static gosh.engine.signal.RelationSignal.FLOW_OF_THREE;
import static gosh.engine.signal.RelationSignal.IS_ANY;
import static gosh.engine.signal.RelationSignal.IS_BACKWARDS;
import static gosh.engine.signal.RelationSignal.IS_SOURCE;
import static gosh.engine.signal.RelationSignal.KNOWN_ANSWERS;
import static gosh.engine.signal.RelationSignal.LIKE_ANSWERS;
import static gosh.engine.signal.RelationSignal.LIKE_SOURCE;
import static gosh.engine.signal.RelationSignal.LOOP_SHARE;
import static gosh.engine.signal.RelationSignal.MEAN_COMPANY;
import static gosh.engine.signal.RelationSignal.NEIGHBOURS;
import static gosh.engine.signal.RelationSignal.POPULARITY;
import static gosh.engine.signal.RelationSignal.POPULAR_SHARE;
import static gosh.engine.signal.RelationSignal.SECOND_BEST;
import static gosh.engine.signal.RelationSignal.SINGLE_ANSWERS;
import static gosh.engine.signal.RelationSignal.SOURCES_PER_ANSWER;
import static gosh.engine.signal.RelationSignal.SUM_OF_SHORT;
import static gosh.engine.signal.RelationSignal.SUM_OF_THREE;
import static gosh.engine.signal.RelationSignal.SUM_SHARED;
import static gosh.engine.signal.RelationSignal.WAY_FACTS;

import gosh.engine.fact.Facts;
import gosh.engine.fact.Knowledge;
import gosh.engine.fact.RelationFactors;
import gosh.engine.fact.Rule;
import gosh.engine.fact.RuleWalker;
import gosh.engine.learn.QuickMath;
import gosh.engine.nearby.Shortlist;
import gosh.engine.nearby.Tally;
import gosh.kernels.scan.ScanKernel;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Describes targets by each {@link RelationSignal}. */
public final class RelationSignals implements Signals {
  private static final RelationSignal[] ALL = RelationSignal.values();
  private static final ScanKernel KERNEL = ScanKernel.best();

  // Of the source's facts so many are looked at, of each so many sharers, and of each so many
  // answers.
  private static final int MOST_SHARED = 48;
  private static final int MOST_SHARERS = 64;
  private static final int MOST_ANSWERS = 16;
  private static final int MOST_NEIGHBOURS = 40;

  /** Bounds the usual answers that the factors score, times their dimension. */
  private static final int MOST_SCANNED = 1 << 21;

  private final Facts facts;
  private final Knowledge knowledge;
  private final RelationFactors factors;
  private final Source source;
  private final RuleWalker walker;
  private final Tally sums;
  private final Tally sharers;
  private final Tally counts;
  private final Shortlist shortlist = new Shortlist();
  private final float[] common = new float[ALL.length];
  private final int[] row = new int[1];
  private final float[] dot = new float[1];
  private final float[] square = new float[1];

  // The vectors that a target's factors are multiplied with.
  private float[] own = {};
  private float[] query = {};
  private float[] back = {};
  private float[] answers = {};

  // The way's usual answers, their scores, and the logarithm of the sum of their exponentials.
  private int[] usual = {};
  private float[] scores = {};
  private float normaliser;

  RelationSignals(Facts facts, Knowledge knowledge, Source source) {
    this.facts = facts;
    this.knowledge = knowledge;
    this.factors = knowledge.factors();
    this.source = source;
    this.walker = new RuleWalker(facts);
    this.sums = new Tally(facts.vertexCount(), RelationSignal.SUMS);
    this.sharers = new Tally(facts.vertexCount(), 1);
    this.counts = new Tally(facts.vertexCount(), 1);
  }

  @Override
  public int count() {
    return ALL.length;
  }

  @Override
  public int[] compared() {
    return Stream.of(
            BEST,
            SUM_OF_SHORT,
            SUM_OF_THREE,
            FLOW_OF_SHORT,
            FLOW_OF_THREE,
            BEST_SHARED,
            SUM_SHARED,
            NEIGHBOURS,
            POPULARITY)
        .mapToInt(Enum::ordinal)
        .toArray();
  }

  @Override
  public void start() {
    int way = source.way;
    int[] known = ownFacts();
    sums.clear();
    Arrays.fill(common, 0);
    for (int at = 0; at < known.length; at += 2) {
      sums.add(known[at + 1], FACTS_BETWEEN.ordinal(), 1);
    }
    own = factors.read(source.vertex, () -> known, facts);
    common[IS_ANY.ordinal()] = way < 0 ? 1 : 0;
    common[IS_BACKWARDS.ordinal()] = source.question.inward() ? 1 : 0;
    if (way >= 0) {
      List<Rule> rules = Rule.read(knowledge.rules().list(way));
      walker.follow(rules, source.vertex, known, (front, rule) -> credit(front, rules.get(rule)));
      askSharers(known);
      askFactors(known);
      float total = facts.total(way, Facts.Count.FACTS) + 1;
      common[WAY_FACTS.ordinal()] = total;
      common[ANSWERS_PER_SOURCE.ordinal()] = total / (facts.ends().size(facts.inverse(way)) + 1);
      common[SOURCES_PER_ANSWER.ordinal()] = total / (facts.ends().size(way) + 1);
      common[SINGLE_ANSWERS.ordinal()] =
          facts.total(facts.inverse(way), Facts.Count.SINGLES) / total;
      common[LOOP_SHARE.ordinal()] = facts.total(way, Facts.Count.LOOPS) / total;
    }
  }

  @Override
  public void nominate(Candidates candidates) {
    IntPredicate lacks = source::lacks;
    candidates.addAll(sums.best(FACTS_BETWEEN.ordinal(), 100, lacks));
    if (source.way >= 0) {
      candidates.addAll(
          sums.best(
              slot -> sums.at(slot, BEST.ordinal()) + sums.at(slot, SECOND_BEST.ordinal()) / 4,
              60,
              lacks));
      candidates.addAll(
          sums.best(
              slot ->
                  sums.at(slot, FLOW_OF_SHORT.ordinal()) + sums.at(slot, FLOW_OF_THREE.ordinal()),
              30,
              lacks));
      candidates.addAll(sums.best(SUM_SHARED.ordinal(), 30, lacks));
      candidates.addAll(sums.best(NEIGHBOURS.ordinal(), 20, lacks));
      nominateMore(candidates, 60, _ -> true);
      candidates.addAll(Arrays.stream(usual).limit(200).filter(lacks).limit(15).toArray());
      candidates.addAll(
          IntStream.of(source.vertex)
              .filter(vertex -> vertex != Source.VISITOR && source.lacks(vertex))
              .toArray());
    }
  }

  @Override
  public void nominateMore(Candidates candidates, int count, IntPredicate allowed) {
    if (source.way >= 0) {
      shortlist.fill(usual.length + 1, slot -> QuickMath.exp(scores[slot - 1] - normaliser));
      for (int slot :
          shortlist.best(
              count,
              at ->
                  !candidates.contains(usual[at - 1])
                      && allowed.test(usual[at - 1])
                      && source.lacks(usual[at - 1]))) {
        candidates.add(usual[slot - 1]);
      }
    }
  }

  @Override
  public void describe(int target, float[] values) {
    System.arraycopy(common, 0, values, 0, common.length);
    sums.read(target, values);
    values[LIKE_SOURCE.ordinal()] = times(target, own) / (float) Math.sqrt(square[0] + 1e-9f);
    if (source.way < 0) {
      return;
    }
    int inverse = facts.inverse(source.way);
    values[LIKE_ANSWERS.ordinal()] = times(target, answers) / (float) Math.sqrt(square[0] + 1e-9f);
    values[FACTOR_SCORE.ordinal()] = times(target, query);
    values[FACTOR_CHANCE.ordinal()] = values[FACTOR_SCORE.ordinal()] - normaliser;
    values[FACTOR_BACK.ordinal()] = times(target, back);
    values[FACTOR_BOTH.ordinal()] = values[FACTOR_CHANCE.ordinal()] + values[FACTOR_BACK.ordinal()];
    values[POPULARITY.ordinal()] = facts.count(target, inverse);
    values[POPULAR_SHARE.ordinal()] = values[POPULARITY.ordinal()] / common[WAY_FACTS.ordinal()];
    values[IS_SOURCE.ordinal()] = target == source.vertex ? 1 : 0;
    int[] ways = facts.waysOf(target, Knowledge.MOST_WAYS);
    for (int way : ways) {
      float company = way == inverse ? 0 : knowledge.company(inverse, way);
      values[BEST_COMPANY.ordinal()] = Math.max(values[BEST_COMPANY.ordinal()], company);
      values[MEAN_COMPANY.ordinal()] += company / ways.length;
    }
  }

  /** A visitor is taken to have its basket by the relation that it asks for. */
  private int[] ownFacts() {
    if (source.vertex == Source.VISITOR) {
      return Arrays.stream(source.neighbours.vertices)
          .limit(source.way < 0 ? 0 : Math.min(source.neighbours.count, RuleWalker.MOST_FIRST))
          .flatMap(vertex -> IntStream.of(source.way, vertex))
          .toArray();
    }
    int[] all = facts.sample(source.vertex, RuleWalker.MOST_FIRST);
    return source.omitted < 0
        ? all
        : IntStream.range(0, all.length)
            .filter(at -> all[at | 1] != source.omitted)
            .map(at -> all[at])
            .toArray();
  }

  private void credit(RuleWalker.Front front, Rule rule) {
    int longest = rule.length() / 3;
    for (int at = 1; at < front.slots.end(); at++) {
      int slot = sums.slot(front.slots.vertex(at));
      sums.raise(slot, BEST_OF_ONE.ordinal() + rule.length() - 1, rule.confidence());
      sums.raise(slot, SECOND_BEST.ordinal(), sums.raise(slot, BEST.ordinal(), rule.confidence()));
      sums.addAt(slot, SUM_OF_SHORT.ordinal() + longest, rule.confidence());
      sums.addAt(slot, FLOW_OF_SHORT.ordinal() + longest, rule.precision() * front.flows[at]);
    }
  }

  /** Credits the answers of the vertices that share a fact with the source. */
  private void askSharers(int[] known) {
    sharers.clear();
    int looks = Math.min(known.length / 2, MOST_SHARED);
    for (int i = 0; i < looks; i++) {
      int at = 2 * (i * (known.length / 2) / looks);
      int inverse = facts.inverse(known[at]);
      float rarity = 1 / (float) Math.sqrt(facts.count(known[at + 1], inverse) + 1);
      int asked = 0;
      counts.clear();
      for (int sharer : facts.others(known[at + 1], inverse, MOST_SHARERS)) {
        int[] theirs =
            sharer == source.vertex ? new int[0] : facts.others(sharer, source.way, MOST_ANSWERS);
        for (int answer : theirs) {
          counts.add(answer, 0, 1);
        }
        if (theirs.length > 0) {
          asked++;
          sharers.add(sharer, 0, rarity);
        }
      }
      for (int from = 1; from < counts.end(); from++) {
        float share = counts.at(from, 0) / (asked + 3);
        int slot = sums.slot(counts.vertex(from));
        sums.raise(slot, BEST_SHARED.ordinal(), share);
        sums.addAt(slot, SUM_SHARED.ordinal(), share * share);
      }
    }
    for (int sharer :
        sharers.best(slot -> likeness(sharers.vertex(slot)), MOST_NEIGHBOURS, _ -> true)) {
      for (int answer : facts.others(sharer, source.way, 4 * MOST_ANSWERS)) {
        sums.add(answer, NEIGHBOURS.ordinal(), likeness(sharer));
      }
    }
  }

  private float likeness(int sharer) {
    float shared = sharers.of(sharer, 0);
    return shared * shared / (float) Math.sqrt((double) (facts.end(sharer) - facts.start(sharer)));
  }

  private void askFactors(int[] known) {
    query = factors.times(own, source.way, 1);
    back = factors.times(own, facts.inverse(source.way), -1);
    answers = new float[own.length];
    int[] had =
        IntStream.range(0, known.length / 2)
            .filter(i -> known[2 * i] == source.way)
            .map(i -> factors.rowOf(known[2 * i + 1]))
            .filter(at -> at >= 0)
            .toArray();
    for (int at : had) {
      KERNEL.addRow(factors.rows(), at, 1f / had.length, answers);
    }
    common[KNOWN_ANSWERS.ordinal()] = had.length;
    usual = facts.ends().first(source.way, MOST_SCANNED / own.length);
    scores = new float[usual.length];
    KERNEL.dots(
        factors.rows(),
        Arrays.stream(usual).map(factors::rowOf).toArray(),
        usual.length,
        query,
        scores,
        new float[usual.length]);
    // The answers that it has are no rivals.
    Arrays.sort(had);
    double total = 1e-9;
    for (int i = 0; i < usual.length; i++) {
      total += Arrays.binarySearch(had, factors.rowOf(usual[i])) < 0 ? QuickMath.exp(scores[i]) : 0;
    }
    normaliser = (float) Math.log(total);
  }

  /** Returns a dot product with a target's factors, and leaves their square in {@link #square}. */
  private float times(int target, float[] vector) {
    row[0] = factors.rowOf(target);
    if (row[0] >= 0) {
      KERNEL.dots(factors.rows(), row, 1, vector, dot, square);
      return dot[0];
    }
    float[] folded = factors.read(target, () -> facts.sample(target, 4), facts);
    dot[0] = 0;
    square[0] = 0;
    for (int i = 0; i < folded.length; i++) {
      dot[0] += folded[i] * vector[i];
      square[0] += folded[i] * folded[i];
    }
    return dot[0];
  }
}

package gosh.engine.link;

import gosh.engine.graph.Features;
import gosh.engine.search.Rankings;
import gosh.engine.search.TopK;
import gosh.engine.search.VertexFilter;
import gosh.engine.signal.Candidates;
import gosh.engine.signal.Evidence;
import gosh.engine.signal.Source;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The vertices that have features and no edges. No walk reaches them and the link model has seen
 * none like them, so they are ranked by their vectors. Thread-safe.
 */
final class Newcomers {
  /** Bounds the work for one list. Of more newcomers, the latest are recommended. */
  private static final int MOST = 20_000;

  private final Evidence evidence;
  private final RowMath math;
  private final int[] vertices;

  /** A line through candidates' log-odds against their cosines with the source. */
  record Trend(double intercept, double slope) {
    float at(float cosine) {
      return (float) (intercept + slope * cosine);
    }
  }

  Newcomers(Evidence evidence) {
    this.evidence = evidence;
    this.math = new RowMath(evidence.vectors().dimension());
    Features features = evidence.graph().features();
    int[] all =
        features == null ? new int[0] : features.described().filter(this::contains).toArray();
    this.vertices = Arrays.copyOfRange(all, Math.max(0, all.length - MOST), all.length);
  }

  boolean contains(int vertex) {
    Features features = evidence.graph().features();
    return features != null
        && vertex != Source.VISITOR
        && features.has(vertex)
        && evidence.neighbourhoods().degree(vertex) == 0;
  }

  /** Returns those that are offered without being asked for. */
  int[] offered() {
    return vertices;
  }

  /**
   * Learns from the first so many candidates what a vertex is worth if only its vector is known.
   */
  Trend trend(Source source, Candidates candidates, float[] logOdds, int count) {
    double[] cosines =
        IntStream.range(0, count).mapToDouble(i -> cosine(source, candidates.get(i))).toArray();
    double meanCosine = Arrays.stream(cosines).average().orElse(0);
    double meanOdds = IntStream.range(0, count).mapToDouble(i -> logOdds[i]).average().orElse(0);
    double spread = 0;
    double together = 0;
    for (int i = 0; i < count; i++) {
      spread += (cosines[i] - meanCosine) * (cosines[i] - meanCosine);
      together += (cosines[i] - meanCosine) * (logOdds[i] - meanOdds);
    }
    // Nearer is never worse, whatever a few candidates suggest.
    double slope = Math.max(1, together / (spread + 1e-6));
    return new Trend(meanOdds - slope * meanCosine, slope);
  }

  float cosine(Source source, int target) {
    float[] vector = new float[source.vector.length];
    evidence.vectors().read(target, vector);
    float dot = 0;
    float own = 0;
    float other = 0;
    for (int i = 0; i < vector.length; i++) {
      dot += vector[i] * source.vector[i];
      own += source.vector[i] * source.vector[i];
      other += vector[i] * vector[i];
    }
    return dot / (float) Math.sqrt((double) own * other + Float.MIN_NORMAL);
  }

  /**
   * Lists a newcomer's likeliest links, each with the chance that it is its next one. Training
   * makes a dot product the logarithm of such a chance, but for a constant. This scans all vectors.
   */
  void recommendFor(
      Source source, int k, VertexFilter filter, Rankings.Builder rankings, int query) {
    Matrix vectors = evidence.vectors();
    double highest = Double.NEGATIVE_INFINITY;
    double total = 0;
    TopK top = new TopK(k);
    for (int target = 0; target < vectors.rows(); target++) {
      if (source.lacks(target)) {
        float dot = math.dot(vectors, source.vertex, vectors, target);
        total =
            dot > highest ? total * Math.exp(highest - dot) + 1 : total + Math.exp(dot - highest);
        highest = Math.max(highest, dot);
        if (dot >= top.floor() && filter.allows(target)) {
          top.offer(target, dot);
        }
      }
    }
    top.sort();
    for (int rank = 0; rank < top.size(); rank++) {
      rankings.add(query, top.item(rank), (float) (Math.exp(top.key(rank) - highest) / total));
    }
  }
}

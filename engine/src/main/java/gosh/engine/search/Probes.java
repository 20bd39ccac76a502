package gosh.engine.search;

import gosh.kernels.scan.RoundedVector;
import gosh.kernels.scan.ScanKernel;

/**
 * The clusters that one query looks into: its nearest, up to a number called the reach. For one
 * thread.
 *
 * <p>By cosine, a query that lies deep inside a cluster needs fewer than one that lies between
 * many. So the n-th cluster counts as n times the square of its distance over that of the first.
 */
final class Probes {
  private final InvertedFile file;
  private final Search search;
  private final int reach;
  private final float top;
  private final CentreRanking ranking;
  private final char[] listed = new char[InvertedFile.LISTED_CLUSTERS];
  private final int[] centre = new int[1];
  private final float[] centreDot = new float[1];
  private final float[] centreSquare = new float[1];
  private char[] clusters = listed;
  private float[] dots = new float[listed.length];
  private int count;

  Probes(InvertedFile file, Search search, int reach) {
    this.file = file;
    this.search = search;
    this.reach = reach;
    // Distances are taken from a little above a cosine of 1, so that the rounding of the centres
    // decides nothing. A deep search leaves its first cluster anyway, and they matter less to it.
    this.top = 1 + (float) Math.pow(Math.max(search.depth(file.rows()), 10) / 100.0, 2);
    this.ranking = new CentreRanking(file);
  }

  /** Chooses for a query. One for a vertex seldom has to rank the centres, as the build did so. */
  void choose(int query, float[] vector, RoundedVector rounded) {
    int vertex = search.queries.vertex(query);
    if (vertex >= 0 && vertex < file.rows() && search.metric == Metric.COSINE) {
      file.readList(vertex, listed);
      if (chooseAmong(listed, vector, rounded.length())) {
        return;
      }
    }
    int wanted = reach;
    while (!chooseAmong(
        ranking.nearest(rounded, search.metric, wanted), vector, rounded.length())) {
      wanted *= 2;
    }
  }

  int count() {
    return count;
  }

  int cluster(int probe) {
    return clusters[probe];
  }

  /** Returns the dot product of the query with a cluster's centre. */
  float dot(int probe) {
    return dots[probe];
  }

  /** Takes the first few of {@code nearest}, and returns false if more might be needed. */
  private boolean chooseAmong(char[] nearest, float[] vector, float length) {
    clusters = nearest;
    if (dots.length < nearest.length) {
      dots = new float[nearest.length];
    }
    long rows = 0;
    for (count = 0; count < nearest.length; count++) {
      centre[0] = nearest[count];
      ScanKernel.best().dots(file.centres, centre, 1, vector, centreDot, centreSquare);
      dots[count] = centreDot[0];
      float ratio =
          search.metric == Metric.COSINE && length > 0
              ? Math.max((top - dots[count] / length) / (top - dots[0] / length), 1)
              : 1;
      if (rows > search.depth(file.rows()) && (count + 1) * ratio * ratio > reach) {
        return true;
      }
      rows += file.end(centre[0]) - file.start(centre[0]);
    }
    return rows > search.depth(file.rows()) && count >= reach;
  }
}

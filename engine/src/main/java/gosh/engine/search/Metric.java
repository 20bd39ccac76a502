package gosh.engine.search;

import gosh.kernels.memory.Floats;

/** How near two vectors are. */
public enum Metric {
  /** The cosine of their angle, or 0 if either is zero. Higher is nearer. */
  COSINE,
  /** Their dot product. Higher is nearer. */
  DOT,
  /** Their distance. Lower is nearer. */
  EUCLIDEAN;

  /** Scales a vector to length 1 unless it is zero, and returns the length that it had. */
  public static float normalise(float[] vector) {
    double square = 0;
    for (float value : vector) {
      square += (double) value * value;
    }
    double length = Math.sqrt(square);
    double scale = length == 0 ? 0 : 1 / length;
    for (int i = 0; i < vector.length; i++) {
      vector[i] = (float) (vector[i] * scale);
    }
    return (float) length;
  }

  /*
   * For one query, every metric orders the rows as does the key dot * scale + offset, where scale
   * and offset depend only on the row's squared length.
   */
  float scale(float square) {
    return this != COSINE ? 1 : square == 0 ? 0 : 1 / (float) Math.sqrt(square);
  }

  float offset(float square) {
    return this == EUCLIDEAN ? -square / 2 : 0;
  }

  /** Turns dot products with unit rows into keys, given the rows' lengths from {@code first} on. */
  void toKeys(float[] dots, Floats lengths, int first, int count, float[] scratch) {
    if (this == COSINE) {
      return;
    }
    lengths.read(first, scratch, 0, count);
    float weight = offset(1);
    for (int r = 0; r < count; r++) {
      dots[r] = (dots[r] + weight * scratch[r]) * scratch[r];
    }
  }

  /** Returns the figure that users see, in double precision and with the same bits everywhere. */
  float measure(float[] a, float[] b) {
    if (this == EUCLIDEAN) {
      double sum = 0;
      for (int i = 0; i < a.length; i++) {
        double difference = (double) a[i] - b[i];
        sum += difference * difference;
      }
      return (float) Math.sqrt(sum);
    }
    double dot = 0;
    double squareA = 0;
    double squareB = 0;
    for (int i = 0; i < a.length; i++) {
      double x = a[i];
      double y = b[i];
      dot += x * y;
      squareA += x * x;
      squareB += y * y;
    }
    return (float) (this == DOT || dot == 0 ? dot : dot / Math.sqrt(squareA * squareB));
  }

  /** Turns a measure into a key for which higher is nearer, and such a key back. */
  float orient(float value) {
    return this == EUCLIDEAN ? -value : value;
  }
}

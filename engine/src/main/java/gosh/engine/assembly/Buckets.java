package gosh.engine.assembly;

/**
 * Cuts the vertices into runs of a power of two, whose edges can be sorted within the cache.
 *
 * @param vertexBits the bits that the largest vertex needs
 * @param rowBits the lowest of those, which tell the vertices of one bucket apart
 */
record Buckets(int vertexCount, int vertexBits, int rowBits) {
  private static final int EDGES = 1 << 16;
  private static final int MAX_BITS = 10;

  static Buckets of(int vertexCount, long edgeCount) {
    int vertexBits = bitsOf(Math.max(vertexCount - 1, 0));
    int wanted = Math.max(bitsOf(edgeCount / EDGES), vertexBits - ArcBuffer.MAX_DIGIT_BITS);
    int bucketBits = Math.min(wanted, Math.min(vertexBits, MAX_BITS));
    return new Buckets(vertexCount, vertexBits, vertexBits - bucketBits);
  }

  int count() {
    return (int) Math.ceilDiv(vertexCount, 1L << rowBits);
  }

  int firstVertex(int bucket) {
    return bucket << rowBits;
  }

  int rows(int bucket) {
    return Math.min(1 << rowBits, vertexCount - firstVertex(bucket));
  }

  private static int bitsOf(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value);
  }
}

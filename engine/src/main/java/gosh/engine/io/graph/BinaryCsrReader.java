package gosh.engine.io.graph;

import gosh.engine.assembly.IdTable;
import gosh.engine.io.Problems;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * Reads VERSE's binary CSR: "XGFS", the counts of vertices and arcs in 64 bits, and then in 32 bits
 * the first arc of each vertex, the targets, and perhaps the weights. All is little-endian. The
 * original GOSH tool writes the same without the four letters.
 */
final class BinaryCsrReader {
  private static final long COUNT_BYTES = 2 * Long.BYTES;
  private static final int MAGIC = 0x53464758;

  private BinaryCsrReader() {}

  static void read(Path file, IncomingGraph incoming) throws IOException {
    try (FileChannel channel = FileChannel.open(file);
        Arena owner = Arena.ofConfined()) {
      if (channel.size() < Integer.BYTES + COUNT_BYTES) {
        throw Problems.bad("the file ends within its header");
      }
      read(channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), owner), incoming);
    }
  }

  private static void read(MemorySegment file, IncomingGraph incoming) {
    long start = new Ints(file).get(0) == MAGIC ? Integer.BYTES : 0;
    Longs counts = new Longs(file.asSlice(start, COUNT_BYTES));
    long vertices = counts.get(0);
    long arcs = counts.get(1);
    MemorySegment body = file.asSlice(start + COUNT_BYTES);
    boolean sane = vertices >= 0 && vertices <= IdTable.MAX_SIZE && arcs >>> 32 == 0;
    boolean hasWeights = arcs > 0 && body.byteSize() == (vertices + 2 * arcs) * Integer.BYTES;
    if (!sane || (!hasWeights && body.byteSize() != (vertices + arcs) * Integer.BYTES)) {
      throw Problems.bad(
          "the header claims %d vertices and %d arcs, which does not fit a file of %d bytes"
              .formatted(vertices, arcs, file.byteSize()));
    }
    boolean weighted = hasWeights && !incoming.options.ignoresWeights();
    Ints words = new Ints(body);
    Floats weights = new Floats(body);
    EdgeSink sink = new EdgeSink(incoming);
    long arc = 0;
    for (int vertex = 0; vertex < vertices; vertex++) {
      long end = vertex + 1 < vertices ? Integer.toUnsignedLong(words.get(vertex + 1L)) : arcs;
      if (Integer.toUnsignedLong(words.get(vertex)) != arc || end < arc || end > arcs) {
        throw Problems.bad("the arcs of vertex " + vertex + " are out of order");
      }
      for (sink.batch.addVertex(vertex); arc < end; arc++) {
        int target = words.get(vertices + arc);
        if (target < 0 || target >= vertices) {
          throw Problems.bad("vertex %d has the unknown neighbour %d".formatted(vertex, target));
        } else if (weighted) {
          sink.add(vertex, target, weights.get(vertices + arcs + arc));
        } else {
          sink.batch.addEdge(vertex, target);
        }
        sink.flushIfFull();
      }
      sink.flushIfFull();
    }
    sink.flush();
  }
}

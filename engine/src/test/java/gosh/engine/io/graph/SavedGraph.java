package gosh.engine.io.graph;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.metadata.RepetitionType;
import dev.hardwood.schema.FileSchema;
import gosh.engine.io.GraphFormat;
import gosh.engine.io.table.ParquetOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** A random undirected graph, saved in one format by a writer that is plain to read. */
final class SavedGraph {
  private static final List<String> HARD_IDS =
      List.of("007", "NA", "Zoë K", "a,b;c", "=1+1", "日本😀", "#tag", "1234567890123456789012");

  final GraphFormat format;
  final byte[] bytes;

  /** Each edge in both directions, as {@link Read#edges} spells it. */
  final Set<String> arcs = new HashSet<>();

  /** For each vertex, its neighbours and their weights. */
  private final List<TreeMap<Integer, Integer>> rows = new ArrayList<>();

  private final StringBuilder text = new StringBuilder();
  private final String lineEnd;
  private final IntFunction<String> id;

  @FunctionalInterface
  private interface EdgeText {
    String of(int source, int target, int weight);
  }

  SavedGraph(GraphFormat format, int vertices, Random random) {
    this.format = format;
    this.lineEnd = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
    this.id =
        switch (format) {
          case BCSR -> v -> "" + v;
          case METIS, MTX -> v -> "" + (v + 1);
          case NTRIPLES, SIF -> v -> "é:" + v;
          case EDGELIST, ADJLIST -> v -> "" + (37L * v * v);
          default -> v -> v < HARD_IDS.size() ? HARD_IDS.get(v) : "vertex é" + v;
        };
    for (int v = 0; v < vertices; v++) {
      rows.add(new TreeMap<>());
      for (int tries = v == 0 ? 0 : 1 + random.nextInt(3); tries > 0; tries--) {
        int target = random.nextInt(v);
        int weight = 1 + random.nextInt(9);
        rows.get(v).put(target, weight);
        rows.get(target).put(v, weight);
      }
    }
    for (int v = 0; v < vertices; v++) {
      for (var arc : rows.get(v).entrySet()) {
        String weight =
            List.of(GraphFormat.ADJLIST, GraphFormat.NTRIPLES, GraphFormat.SIF).contains(format)
                ? ""
                : "=" + arc.getValue();
        arcs.add(id.apply(v) + ">" + id.apply(arc.getKey()) + weight);
      }
    }
    bytes =
        switch (format) {
          case BCSR -> binaryCsr();
          case PARQUET -> parquet();
          case XLSX -> workbook();
          default -> text().getBytes(UTF_8);
        };
  }

  private byte[] workbook() {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(file, "Gosh", "1.0")) {
      Worksheet sheet = book.newWorksheet("Sheet1");
      List.of(0, 1, 2)
          .forEach(
              column -> sheet.value(0, column, List.of("source", "target", "weight").get(column)));
      int row = 0;
      for (int v = 0; v < rows.size(); v++) {
        for (var arc : rows.get(v).headMap(v).entrySet()) {
          sheet.value(++row, 0, id.apply(v));
          sheet.value(row, 1, id.apply(arc.getKey()));
          sheet.value(row, 2, arc.getValue());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file.toByteArray();
  }

  private String text() {
    int vertices = rows.size();
    int edges = arcs.size() / 2;
    switch (format) {
      case EDGELIST ->
          edges((s, t, w) -> id.apply(s) + " " + id.apply(t) + " {'weight': " + w + "}");
      case CSV -> {
        line("note,Source,Target,Weight");
        edges(
            (s, t, w) -> "\"a" + lineEnd + "\"\"b\"\"\"," + quoted(s) + "," + quoted(t) + "," + w);
      }
      case ADJLIST -> vertices(v -> id.apply(v) + neighbours(v, false));
      case NTRIPLES -> edges((s, t, _) -> "<" + id.apply(s) + "> <near> <" + id.apply(t) + "> .");
      case SIF -> vertices(v -> id.apply(v) + " near" + neighbours(v, false));
      case METIS -> {
        line(vertices + " " + edges + " 1");
        vertices(v -> neighbours(v, true));
      }
      case MTX -> {
        line("%%MatrixMarket matrix coordinate integer symmetric");
        line(vertices + " " + vertices + " " + edges);
        edges((s, t, w) -> (s + 1) + " " + (t + 1) + " " + w);
      }
      case PAJEK -> {
        line("*Vertices " + vertices);
        vertices(v -> (v + 1) + " " + quoted(v));
        line("*Edges");
        edges((s, t, w) -> (s + 1) + " " + (t + 1) + " " + w);
      }
      case GML -> {
        line("graph [");
        vertices(v -> "node [ id " + v + " label " + quoted(v) + " ]");
        edges((s, t, w) -> "edge [ source " + s + " target " + t + " weight " + w + " ]");
        line("]");
      }
      default -> {
        line("<graphml><key id='w' for='edge' attr.name='weight'/><graph>");
        vertices(v -> "<node id=" + quoted(v) + "/>");
        edges(
            (s, t, w) ->
                "<edge source="
                    + quoted(s)
                    + " target="
                    + quoted(t)
                    + "><data key='w'>"
                    + w
                    + "</data></edge>");
        line("</graph></graphml>");
      }
    }
    return text.toString();
  }

  private byte[] binaryCsr() {
    ByteBuffer out =
        ByteBuffer.allocate(20 + 4 * rows.size() + 8 * arcs.size()).order(LITTLE_ENDIAN);
    out.put("XGFS".getBytes(UTF_8)).putLong(rows.size()).putLong(arcs.size());
    int start = 0;
    for (var row : rows) {
      out.putInt(start);
      start += row.size();
    }
    rows.forEach(row -> row.keySet().forEach(out::putInt));
    // Each edge is listed from both ends, and the two halves add up.
    rows.forEach(row -> row.values().forEach(weight -> out.putFloat(weight / 2f)));
    return out.array();
  }

  private byte[] parquet() {
    var schema =
        FileSchema.builder("m")
            .addColumn("weight", PhysicalType.INT32, RepetitionType.REQUIRED)
            .addColumn(
                "src", PhysicalType.BYTE_ARRAY, RepetitionType.OPTIONAL, LogicalType.string())
            .addColumn(
                "dst", PhysicalType.BYTE_ARRAY, RepetitionType.OPTIONAL, LogicalType.string());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (var writer = ParquetOutput.open(out, schema)) {
      for (int v = 0; v < rows.size(); v++) {
        String source = id.apply(v);
        for (var arc : rows.get(v).headMap(v).entrySet()) {
          writer
              .rowWriter()
              .writeRow(
                  row ->
                      row.setInt("weight", arc.getValue())
                          .setString("src", source)
                          .setString("dst", id.apply(arc.getKey())));
        }
        if (v % 100 == 99) {
          writer.endRowGroup();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  private String quoted(int vertex) {
    return '"' + id.apply(vertex) + '"';
  }

  private String neighbours(int vertex, boolean weights) {
    StringBuilder list = new StringBuilder();
    rows.get(vertex)
        .forEach((t, w) -> list.append(' ').append(id.apply(t)).append(weights ? " " + w : ""));
    return list.toString();
  }

  private void vertices(IntFunction<String> vertex) {
    for (int v = 0; v < rows.size(); v++) {
      line(vertex.apply(v));
    }
  }

  private void edges(EdgeText edge) {
    for (int v = 0; v < rows.size(); v++) {
      for (var arc : rows.get(v).headMap(v).entrySet()) {
        line(edge.of(v, arc.getKey(), arc.getValue()));
      }
    }
  }

  private void line(String line) {
    text.append(line).append(lineEnd);
  }
}

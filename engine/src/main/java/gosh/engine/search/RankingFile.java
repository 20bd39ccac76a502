package gosh.engine.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.metadata.RepetitionType;
import dev.hardwood.schema.FileSchema;
import dev.hardwood.writer.ParquetFileWriter;
import gosh.engine.GoshException;
import gosh.engine.graph.Side;
import gosh.engine.graph.Spelling;
import gosh.engine.io.Problems;
import gosh.engine.io.SafeText;
import gosh.engine.io.table.ParquetOutput;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes lists of recommendations as they are found, in the columns query, rank, id and score. It
 * leaves its stream open. For one thread.
 */
public abstract sealed class RankingFile {
  private RankingFile() {}

  /**
   * Starts a file in the format that its name stands for.
   *
   * @param querySide the side of all queries, or null in a graph without sides
   */
  public static RankingFile open(
      String fileName, Spelling spelling, @Nullable Side querySide, OutputStream out)
      throws IOException {
    return switch (fileName.substring(fileName.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)) {
      case "csv" -> new Text(spelling, ',', out);
      case "tsv" -> new Text(spelling, '\t', out);
      case "parquet" -> new Parquet(spelling, querySide, out);
      default ->
          throw new GoshException(
              GoshException.Kind.BAD_OPTION,
              "the output's extension must be one of .csv .tsv .parquet, but its name is "
                  + Problems.quote(fileName));
    };
  }

  /** Writes one list for each of some vertices. */
  public final void write(int[] queries, Rankings lists) throws IOException {
    int[] owners =
        IntStream.range(0, queries.length)
            .flatMap(query -> IntStream.range(0, lists.counts()[query]).map(_ -> queries[query]))
            .toArray();
    int[] ranks =
        IntStream.range(0, queries.length)
            .flatMap(query -> IntStream.rangeClosed(1, lists.counts()[query]))
            .toArray();
    writeRows(
        owners,
        ranks,
        Arrays.copyOf(lists.vertices(), ranks.length),
        Arrays.copyOf(lists.scores(), ranks.length));
  }

  /** Ends the file. Without this call it is incomplete. */
  public abstract void finish() throws IOException;

  abstract void writeRows(int[] queries, int[] ranks, int[] vertices, float[] scores)
      throws IOException;

  private static final class Text extends RankingFile {
    private final Spelling spelling;
    private final char separator;
    private final Writer out;

    Text(Spelling spelling, char separator, OutputStream stream) throws IOException {
      this.spelling = spelling;
      this.separator = separator;
      this.out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
      out.write("query,rank,id,score\n".replace(',', separator));
    }

    @Override
    void writeRows(int[] queries, int[] ranks, int[] vertices, float[] scores) throws IOException {
      for (int row = 0; row < ranks.length; row++) {
        out.write(
            cell(queries[row])
                + separator
                + ranks[row]
                + separator
                + cell(vertices[row])
                + separator
                + scores[row]
                + '\n');
      }
    }

    @Override
    public void finish() throws IOException {
      out.flush();
    }

    private String cell(int vertex) {
      return SafeText.cell(spelling.text(vertex), separator);
    }
  }

  private static final class Parquet extends RankingFile {
    private final ParquetOutput.IdColumn asked;
    private final ParquetOutput.IdColumn answers;
    private final ParquetFileWriter writer;

    Parquet(Spelling spelling, @Nullable Side querySide, OutputStream out) throws IOException {
      asked = new ParquetOutput.IdColumn("query", spelling, querySide);
      answers =
          new ParquetOutput.IdColumn(
              "id", spelling, querySide == null ? null : querySide.opposite());
      var schema =
          asked
              .addTo(FileSchema.builder("recommendations"))
              .addColumn("rank", PhysicalType.INT32, RepetitionType.REQUIRED);
      writer =
          ParquetOutput.open(
              out,
              answers
                  .addTo(schema)
                  .addColumn("score", PhysicalType.FLOAT, RepetitionType.REQUIRED));
    }

    @Override
    void writeRows(int[] queries, int[] ranks, int[] vertices, float[] scores) throws IOException {
      writer
          .columnWriter()
          .writeBatch(
              batch ->
                  answers
                      .write(IntStream.of(vertices), asked.write(IntStream.of(queries), batch))
                      .ints("rank", ranks)
                      .floats("score", scores));
    }

    @Override
    public void finish() throws IOException {
      writer.close();
    }
  }
}

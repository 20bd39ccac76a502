package gosh.engine.search;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.api.RecordConsumer;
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
    for (int query = 0, at = 0; query < queries.length; query++) {
      for (int rank = 1; rank <= lists.counts()[query]; rank++, at++) {
        writeRow(queries[query], rank, lists.vertices()[at], lists.scores()[at]);
      }
    }
  }

  /** Ends the file. Without this call it is incomplete. */
  public abstract void finish() throws IOException;

  abstract void writeRow(int query, int rank, int vertex, float score) throws IOException;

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
    void writeRow(int query, int rank, int vertex, float score) throws IOException {
      out.write(cell(query) + separator + rank + separator + cell(vertex) + separator + score);
      out.write('\n');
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
    private final ParquetOutput.IdColumn queries;
    private final ParquetOutput.IdColumn answers;
    private final ParquetWriter<Consumer<RecordConsumer>> writer;

    Parquet(Spelling spelling, @Nullable Side querySide, OutputStream out) throws IOException {
      Side answerSide = querySide == null ? null : querySide.opposite();
      this.queries = new ParquetOutput.IdColumn("query", 0, spelling, querySide);
      this.answers = new ParquetOutput.IdColumn("id", 2, spelling, answerSide);
      String schema =
          "message recommendations { %s required int32 rank; %s required float score; }"
              .formatted(queries.declaration(), answers.declaration());
      this.writer = ParquetOutput.open(out, schema);
    }

    @Override
    void writeRow(int query, int rank, int vertex, float score) throws IOException {
      writer.write(
          record -> {
            queries.write(query, record);
            record.startField("rank", 1);
            record.addInteger(rank);
            record.endField("rank", 1);
            answers.write(vertex, record);
            record.startField("score", 3);
            record.addFloat(score);
            record.endField("score", 3);
          });
    }

    @Override
    public void finish() throws IOException {
      writer.close();
    }
  }
}

package gosh.engine.io.graph;

import static gosh.engine.io.ReadOptions.BIPARTITE;
import static gosh.engine.io.ReadOptions.DELIMITER;
import static gosh.engine.io.ReadOptions.DIRECTED;
import static gosh.engine.io.ReadOptions.ENCODING;
import static gosh.engine.io.ReadOptions.FORMAT;
import static gosh.engine.io.ReadOptions.HEADER;
import static gosh.engine.io.ReadOptions.SKIP_LINES;
import static gosh.engine.io.ReadOptions.SOURCE_COLUMN;
import static gosh.engine.io.ReadOptions.TARGET_COLUMN;
import static gosh.engine.io.ReadOptions.WEIGHTED;
import static gosh.engine.io.ReadOptions.WEIGHT_COLUMN;
import static gosh.engine.io.graph.Read.options;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.engine.GoshException;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 2\n2 3\n",
        "1\t2\r\n2\t3",
        "1,2\r2,3\r",
        "1|2\r\r\n2|3\r\r\n\032",
        "\uFEFF  1 \t 2 \n\n\t2 3 # a remark\n",
        "1, 2\n2 ,\u00a03,\n,,\n",
        "\"1\";\"2\"\n\"2\";\"3\"\n",
        "# Nodes: 3, Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n#7\t8\n2\t3\n",
        "# A graph\nFromNodeId\tToNodeId\n1\t2\n2\t3\n",
        "% sym unweighted\n% 2 3 3\n1 2 \n2\t3 \n",
        "1 2 {}\n2 3 {'colour': 'red', 'year': 1999}\n",
        "sep=:\nleft:right\n1:2\n2:3\n",
        "SOURCE,TARGET\n1,2\nSOURCE,TARGET\n2,3\n",
        "node,neighbour\n1,2\n2,3\n",
        "source,target,2019\n1,2,7\n2,3,8\n",
        "| from | to |\n|:---|---:|\n| 1 | 2 |\n| 2 | 3 |\n",
        "Id,Type,Target,Source\n0,Undirected,2,1\n1,Undirected,3,2\n",
        ",a,b\n0,1,2\n1,2,3\n",
        ",0,1\n0,1,2\n1,2,3\n",
        "\"from\" \"to\"\n\"1\" 1 2\n\"2\" 2 3\n",
        ":TYPE,:START_ID(Person),:END_ID(Person)\nKNOWS,1,2\nKNOWS,2,3\n",
        "Friends in 2024,,\nExported on Monday, by hand\n,,\nsource,target,note\n1,2,\n2,3,x\n",
        "My list of edges\n1 2\n2 3\n",
        "note,src,dst\n\"two\nlines, \"\"quoted\"\"\",1,2\n\"say \\\"x\\\"\",2,3\n",
        "from,to,sum\n1,2,5\n2,3,5\nTotal,,10\n",
        "1 2 1289241912\n2 3 1289241942\n"
      })
  void readsAPathHoweverItWasSaved(String text) {
    assertThat(Read.text(text).edges()).containsExactly("1>2", "2>3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "source,target,Weight\na,b,1.5\nb,c,2000\n",
        "weight;from;to\n1,5;a;b\n2.000;b;c\n",
        "source,target,weight\na,b,\"1,5\"\nb,c,2 000\n",
        "source\ttarget\tweight:float\na\tb\t1.5\nb\tc\t2,000.0\n",
        "source target weight\na b 1,5\nb c 2E3\n",
        "# source, target, weight\na,b,1.5\nb,c,2000\n",
        "% sym posweighted\na b 1.5 1999\nb c 2000 2001\n",
        "a b {'weight': 1.5, 'x': 1}\nb c {'weight': np.float64(2000.0)}\n",
        "a,b,{'x': 1, 'weight': 1.5}\nb,c,{'weight': 2000}\n",
        "source,target,weight\na,b,1\nb,a,0.5\nb,c,2000\n"
      })
  void readsWeightsThatTheFileDeclares(String text) {
    assertThat(Read.text(text).edges()).containsExactly("a>b=1.5", "b>c=2000");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, true", "UTF-8, false", "UTF-16LE, true", "UTF-16BE, true", "UTF-32LE, true"})
  void keepsIdsExactInEveryEncoding(String encoding, boolean mark) {
    String text =
        "Source,Target\nZoë K,NA\n007,7\n1234567890123456789012,\" a, \"\"b\"\" \"\n€5,O\"Neil\n";
    Read read = Read.bytes(((mark ? "\uFEFF" : "") + text).getBytes(Charset.forName(encoding)));
    assertThat(read.ids())
        .containsExactly(
            "Zoë K", "NA", "007", "7", "1234567890123456789012", " a, \"b\" ", "€5", "O\"Neil");
    assertThat(read.report().encoding()).isEqualTo(encoding);
  }

  @Test
  void refusesACodePageHoweverLateItShowsUnlessItIsNamed() {
    byte[] text = ("1 2\n".repeat(100_000) + "1 Łódź\n").getBytes(Charset.forName("windows-1250"));

    assertThat(Read.bytes(text, options().with(ENCODING, "windows-1250")).ids()).contains("Łódź");
    assertThatThrownBy(() -> Read.bytes(text))
        .hasMessageContainingAll("byte 400003, after '1 ', is not valid UTF-8", "`encoding=");
    byte[] wide = "a,b\n".getBytes(Charset.forName("UTF-16LE"));
    assertThatThrownBy(() -> Read.bytes(wide)).hasMessageContaining("`encoding=UTF-16LE`");
    assertThat(Read.bytes(wide, options().with(ENCODING, "UTF-16LE")).edges())
        .containsExactly("a>b");
  }

  @Test
  void ignoresAnUnnamedThirdColumnUnlessAsked() {
    assertThat(Read.text("1 2 5\n2 3 7\n").notices()).contains("column 3", "`weighted=true`");
    assertThat(Read.text("1 2 5\n2 3 7\n", options().with(WEIGHTED, true)).edges())
        .containsExactly("1>2=5", "2>3=7");
    assertThat(Read.text("from,to,weight\n1,2,-5\n", options().with(WEIGHTED, false)).edges())
        .containsExactly("1>2");
    assertThatThrownBy(() -> Read.text("1 2\n", options().with(WEIGHTED, true)))
        .hasMessageContaining("there are none");
  }

  @Test
  void dropsZeroWeightsAndCountsMissingOnesAsOne() {
    Read read = Read.text("from,to,weight\na,b,0\nb,c,\nc,d,NA\nd,e,3\nf,,\n");
    assertThat(read.ids()).containsExactly("a", "b", "c", "d", "e", "f");
    assertThat(read.edges()).containsExactly("b>c=1", "c>d=1", "d>e=3");
    assertThat(read.notices()).contains("2 edges without a weight", "1 edge of weight 0", "1 row");
  }

  @Test
  void reportsHowTheFileWasRead() {
    ReadReport report = Read.text("To;From;Weight\n1;2;1\n2;1;1\n3;3;1\n").report();
    assertThat(report.format()).isEqualTo("csv");
    assertThat(report.delimiter()).isEqualTo(";");
    assertThat(report.columns()).containsExactly("To", "From", "Weight");
    assertThat(report.sourceColumn()).isEqualTo("From");
    assertThat(report.duplicates()).isEqualTo(1);
    assertThat(report.loops()).isEqualTo(1);
  }

  @Test
  void choosesColumnsByNameOrNumber() {
    var chosen =
        options().with(DIRECTED, true).with(SOURCE_COLUMN, "Buyer").with(TARGET_COLUMN, "1");
    assertThat(Read.text("shop,sum,buyer\nx,4,y\n", chosen.with(WEIGHT_COLUMN, "sum")).edges())
        .containsExactly("y>x=4");
    assertThatThrownBy(() -> Read.text("from,to\n1,2\n", options().with(WEIGHT_COLUMN, "cost")))
        .hasMessageContaining("no column 'cost'; the columns are from, to");
  }

  @Test
  void keepsTheSidesOfABipartiteGraphApart() {
    assertThat(Read.text("% bip unweighted\n1 1\n2 1\n").edges())
        .containsExactly("left:1>right:1", "right:1>left:2");
    assertThat(Read.text("1,1\n", options().with(BIPARTITE, true)).ids()).hasSize(2);
  }

  @Test
  void tellsHashtagsFromComments() {
    assertThat(Read.text("# tags\n#java #jvm\n#jvm #gc\n").edges()).hasSize(2);
    assertThat(Read.text("from,to\n#java,ada\n").ids()).contains("#java");
    assertThat(Read.text("ada bob\n#java ada\n").notices())
        .contains("line 2: skipped as a comment");
  }

  @Test
  void saysWhenAFirstRowCouldBeAHeader() {
    String text = "wer,wen\nada,bob\nbob,cy\n";
    assertThat(Read.text(text).notices()).contains("line 1", "`header=true`");
    assertThat(Read.text(text, options().with(HEADER, true)).ids())
        .containsExactly("ada", "bob", "cy");
    assertThat(Read.text("node1,node2\nnode2,node3\n").edges()).hasSize(2);
    assertThat(Read.text("node1,node2\nada,bob\n").edges()).containsExactly("ada>bob");
    assertThat(Read.text("from,to\na,b\n", options().with(HEADER, false)).edges()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                      | in: the file is empty
          `# nothing/`                            | holds no edges
          source,target/                          | holds no edges
          1 2/2 3/oops/3 4                        | line 3: expected a source and a target
          a,b/b,c/d/                              | line 3: expected a source and a target
          a b/b c/New York a/                     | `delimiter`
          New York Boston/a b/b c/                | line 1: expected 2 fields, but found 3
          from,to/Smith, J,Doe/                   | line 2: expected 2 fields, but found 3
          from,to/a,"b/c,d/                       | line 2: a quote opens
          from,to/a,"b/c,"d"/                     | line 2: a quote opens
          from,to,weight/a,b,-1/                  | line 2: the weight -1.0 is negative
          from,to,weight/a,b,much/                | 'much' is not a number
          from,to,weight/a,b,1e99/                | too large
          from,to,weight/a,b,"1,234"/             | `decimal`
          source,weight/a,1/                       | names no source and target
          a likes b/b likes c/                    | `target_column=3`
          0 1 0 1/1 0 1 0/0 1 0 1/1 0 1 0/        | adjacency matrix
          0 2 3 0/2 0 1 0/3 1 0 5/0 0 5 0/        | adjacency matrix
          anything,else/1,2/2,3/                  | `bipartite=false`
          (1, 2)/(2, 3)/                          | does not close, as in '(1'
          0 1/1 {}/1 1/2 {}/                      | multi-line
          """)
  void refusesWithTheCauseAndThePlace(String lines, String message) {
    assertThatThrownBy(() -> Read.text(lines.replace('/', '\n')))
        .isInstanceOf(GoshException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          from,to~1,2~2,3~#REF!,3~     | line 4: '#REF!' was read as no value
          1 2~2 3~3 NaN~               | line 3: 'NaN' was read as no value
          1,2.5~2,3.5~                 | the id '2.5' is kept as text
          a\tb~1\t2~\t3~2\t3~          | 1 row with one end empty
          a;b;weight~1;2;800~2;3;1.600 | `decimal`
          4 3~1 2~2 3~3 4~             | `skip_lines`
          who,whom,when~a,b,c~b,d,e     | `header=true`
          x,y,z~1,2,3~                 | took the columns 'x' and 'y'
          id,name,boss~2,b,1~3,c,1~    | took the columns 'name' and 'boss'
          node1,node2,from,to~a,b,1,2~ | took the columns 'from' and 'to'
          userId,movieId~1,2~2,1~      | `bipartite=false`
          gene,drug~cat,dog~dog,rat~   | `header=false`
          from,to~1,2~2,3~-,-~         | the id '-' stands among integers
          """)
  void saysWhatItHadToGuess(String lines, String notice) {
    assertThat(Read.text(lines.replace('~', '\n')).notices()).contains(notice);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0,1\na,b\nb,c\n", "wer,wen,wann\na,b,2024-01-01\nb,c,2024-01-02\n"})
  void knowsAHeaderByTheRowsBelowIt(String text) {
    assertThat(Read.text(text).edges()).containsExactly("a>b", "b>c");
  }

  @Test
  void choosesTheEndsBeforeADictionaryToo() {
    assertThat(
            Read.text("a b {}\n", options().with(DIRECTED, true).with(SOURCE_COLUMN, "2")).edges())
        .containsExactly("b>a");
  }

  @Test
  void refusesAStrayByteInUtf8() {
    byte[] text = "? Zoë\nZoë José\n".getBytes(UTF_8);
    text[0] = (byte) 0xE9;
    assertThatThrownBy(() -> Read.bytes(text)).hasMessageContaining("byte 1,");
  }

  @Test
  void namesTheFirstBadLineOfALargeFile() {
    String lines = "1 2\r\n".repeat(200_000);
    assertThatThrownBy(() -> Read.text(lines + "first\n" + lines + "second\n"))
        .hasMessageContaining("line 200001:")
        .hasMessageEndingWith("'first'");
  }

  @Test
  void refusesBadOptionsAtOnce() {
    assertThatThrownBy(() -> options().with(FORMAT, "xls")).hasMessageContaining("edgelist, csv");
    assertThatThrownBy(() -> options().with(DELIMITER, "ab")).hasMessageContaining("'ab'");
    assertThatThrownBy(() -> options().with(ENCODING, "klingon")).hasMessageContaining("'klingon'");
    assertThatThrownBy(() -> options().with(SKIP_LINES, -1)).hasMessageContaining("at least 0");
    assertThatThrownBy(() -> options().with(WEIGHTED, false).with(WEIGHT_COLUMN, "w"))
        .hasMessageContaining("turned off");
  }
}

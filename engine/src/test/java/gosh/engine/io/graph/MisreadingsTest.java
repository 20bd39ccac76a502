package gosh.engine.io.graph;

import static gosh.engine.io.ReadOptions.BIPARTITE;
import static gosh.engine.io.ReadOptions.DELIMITER;
import static gosh.engine.io.ReadOptions.DIRECTED;
import static gosh.engine.io.ReadOptions.FORMAT;
import static gosh.engine.io.ReadOptions.SOURCE_COLUMN;
import static gosh.engine.io.ReadOptions.TARGET_COLUMN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.engine.io.ReadOptions;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Inputs whose first two fields are not the edge. Each is made from one graph, by a pattern in
 * which S and T are an edge's ends, N counts the rows, and R is one of three digits.
 */
class MisreadingsTest {
  private static final int ROWS = 24;
  private static final ReadOptions ARCS = ReadOptions.DEFAULTS.with(DIRECTED, true);

  private static String table(String header, String pattern) {
    return (header == null ? "" : header + "\n") + String.join("\n", rows(pattern)) + "\n";
  }

  private static List<String> rows(String pattern) {
    return IntStream.range(0, ROWS)
        .mapToObj(
            row ->
                pattern
                    .replace("S", "" + (20 + row * 5 % 12))
                    .replace("T", "" + (20 + (row * 5 + 1 + row / 12) % 12))
                    .replace("N", "" + (100 + row))
                    .replace("R", "" + row * row % 7 % 3))
        .toList();
  }

  private static Read named(String name, String text, ReadOptions options) {
    return Read.stream(new ByteArrayInputStream(text.getBytes(UTF_8)), name, options);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "|vS\trelR\tvT|vS>vT|relations",
        "|userS\trelR\ttopicT|userS>topicT|relations",
        "|vS\trelR\tvT\t2014-01-0R|vS>vT|relations",
        "|relR,vS,vT|vS>vT|relations",
        "|31N0 S T|S>T|times",
        "|2020-01-0R,userS,itemT|userS>itemT|times",
        "|userS,2020-01-0R 10:00,itemT|userS>itemT|times",
        "transaction_id,von,nach|txN,cS,cT|cS>cT|each row",
        "edge_no,p,q|N,S,T|S>T|each row",
        "#Interaction ID\tGene Interactor A\tGene Interactor B\tStudy|N\tS\tT\tsR|S>T|Interactor",
        "relation,x_index,x_type,y_index,y_type|rR,S,thing,T,thing|S>T|relations",
        "kind,pre_root_id,post_root_id|kR,S,T|S>T|pre_root_id",
        "receiver,sender|T,S|S>T|",
        "player,team,from,to|pS,tT,199R,200R|pS>tT|took",
        "|0010S _relR 0020T|0010S>0020T|relations",
        "|S::T::R::978N|S>T|column 3",
        "source,target|S,T.0|S>T|",
        "|<e:S> <e:rR> <e:T> .|e:S>e:T|relations",
        "|_:bS<e:r><e:\\u00e9T> <e:graph> . # a quad|_:bS>e:éT|relations",
        "_id,_labels,_start,_end,_type|,,S,T,likes|S>T|relations"
      })
  void findsTheEndsAndSaysWhatItLeftOut(String header, String pattern, String edge, String notice) {
    Read read = Read.text(table(header, pattern), ARCS);
    assertThat(read.edges()).containsExactlyInAnyOrderElementsOf(rows(edge));
    if ("relations".equals(notice)) {
      assertThat(read.report().relationColumn()).isNotEmpty();
    } else {
      assertThat(read.notices()).contains(Objects.requireNonNullElse(notice, ""));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "|S T R 978N|S>T",
        "|vS,vT,kindR|vS>vT",
        "|hub,vN,R|hub>vN",
        "|hub,vN,sessionT|hub>vN",
        "|userS,itemT,commentN|userS>itemT",
        "|N,1N,R|N>1N",
        "|std::vS std::vT|std::vS>std::vT",
        "author,paper,name_x,name_y|aS,pT,nS,nT|aS>pT",
        "p,q,phone1,phone2|vS,vT,1N,2N|vS>vT",
        "source,target|[S 1],[T 1]|[S 1]>[T 1]",
        "source,target|pN,room T|pN>room T"
      })
  void keepsTheFirstTwoColumnsWithoutEvidenceAgainstThem(
      String header, String pattern, String edge) {
    assertThat(Read.text(table(header, pattern), ARCS).edges())
        .containsExactlyInAnyOrderElementsOf(rows(edge));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "|vS,relN,vT|`source_column=1` `target_column=2`, or with `source_column=1` `target_column=3`",
        "|S R T|two pairs of columns",
        "|Old S Old T|hold spaces",
        "|(S, 0) (T, 1)|bracket",
        "SUID,interaction,title|N,pp,N (pp) S|no id occurs twice"
      })
  void refusesATableThatCouldMeanAnotherGraph(String header, String pattern, String message) {
    assertThatThrownBy(() -> Read.text(table(header, pattern))).hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"['p1', 'p2', 'p3']\"",
        "\"[\"\"p1\"\",\"\"p2\"\",\"\"p3\"\"]\"",
        "['p1' 'p2' 'p3']",
        "\"{p1,p2,p3}\"",
        "\"c(\"\"p1\"\", \"\"p2\"\", \"\"p3\"\")\"",
        "\"[np.str_('p1'), np.str_('p2'), np.str_('p3')]\""
      })
  void aListInBracketsGivesAnEdgeForEachItem(String list) {
    assertThat(Read.text("user,item\nu," + list + "\n", ARCS).edges())
        .containsExactly("u>p1", "u>p2", "u>p3");
  }

  @ParameterizedTest
  @ValueSource(strings = {" ", "|", ";", ","})
  void soDoesAListWithASeparatorUnlessEachRowIsSaidToBeOneEdge(String separator) {
    String text = "user\titem\nu1\tp1_p2_p3\nu2\tp2_p3\nu3\tp1\n".replace("_", separator);
    assertThat(Read.text(text, ARCS).edges())
        .containsExactlyInAnyOrder("u1>p1", "u1>p2", "u1>p3", "u2>p2", "u2>p3", "u3>p1");
    assertThat(Read.text(text, ARCS.with(FORMAT, "edgelist")).edges()).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"gN,hub,codeR", "root,nN,nM", "N,0,M", "N,M,R"})
  void aHubOrATreeAtTheTopOfALongTableIsNoRelation(String pattern) {
    String rows =
        IntStream.range(1, 400)
            .mapToObj(
                row ->
                    pattern
                            .replace("N", "" + row)
                            .replace("M", "" + row / 5)
                            .replace("R", "" + row * row % 97)
                        + "\n")
            .collect(Collectors.joining());
    ReadReport report = Read.text(rows).report();
    assertThat(report.sourceColumn() + report.targetColumn()).isEqualTo("12");
  }

  @Test
  void namesWithCommasAndTuplesOfOneLengthAreIds() {
    assertThat(Read.text("source\ttarget\np1\tWu, Pam\np2\tPlato\np3\tWu, Li, Jr.\n").edges())
        .hasSize(3);
    assertThat(Read.text("source\ttarget\np1\t(1, 2)\np2\t(1, 3)\n").edges()).hasSize(2);
    assertThat(Read.text("source\ttarget\np1\t(1, 2)\np2\t(1,)\n").edges()).hasSize(3);
  }

  @Test
  void anEmptyListKeepsItsVertexAndAShortenedOneIsRefused() {
    assertThat(Read.text("source,target\n1,[2 3]\n4,[]\n").ids())
        .containsExactly("1", "2", "3", "4");
    assertThatThrownBy(() -> Read.text("source,target\n1,[2 3]\n4,[1 ... 9]\n"))
        .hasMessageContainingAll("line 3", "cut short");
  }

  @Test
  void listsOfTwoLengthsAreAnAdjacencyList() {
    assertThat(Read.text("0 2 5 7\n1 0 5 6 7\n2 0 4 5\n", ARCS.with(BIPARTITE, true)).edges())
        .hasSize(10)
        .contains("left:1>right:7");
  }

  @Test
  void theColumnsOfAHeaderInACommentAreChosenByName() {
    ReadOptions chosen = ARCS.with(SOURCE_COLUMN, "von").with(TARGET_COLUMN, "nach");
    assertThat(Read.text("#nr\tvon\tnach\n1\ta\tb\n", chosen).edges()).containsExactly("a>b");
  }

  @Test
  void aDoubleColonCanBeNamedAndMayFallOnAnyBoundary() {
    Read read = Read.text("a:b::c\n".repeat(100_000), ARCS.with(DELIMITER, "::"));
    assertThat(read.edges()).containsExactly("a:b>c");
    assertThat(read.report().delimiter()).isEqualTo("::");
  }

  @Test
  void aRoundNumberOfRsIsItsIntegerWhereverItStands() {
    Read read = Read.text("source,target\n" + "1,100000\n".repeat(300) + "1e+05,2\n", ARCS);
    assertThat(read.edges()).containsExactly("1>100000", "100000>2");
    assertThat(read.report().duplicates()).isEqualTo(299);
    assertThat(Read.text("source,target\n1.0,1.1\n1,1.10\n1.5,1\n").ids())
        .containsExactly("1.0", "1.1", "1", "1.10", "1.5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "g.adjlist|0 1 nan/1 2 3/2 3 4|1 row with one end empty",
        "g.csv|source,target/a b,c/c,a\u00a0b|no-break space",
        "g.gml|graph [ edge [ source \"a b\" target \"a\u00a0b\" ] ]|no-break space",
        "g.txt|a b/c d/e f/g h/i j/k l/m n/o p|no id occurs twice, so no two edges meet; the first were read as 'a' to 'b', 'c' to 'd'",
        "g.txt|a y/b y/c z/d z/e y/f y/g z/h y|one of 2 values, as if those were types or relations; the first edges were read as 'a' to 'y'"
      })
  void aGraphThatLooksMisreadGetsANotice(String name, String lines, String notice) {
    assertThat(named(name, lines.replace('/', '\n'), ARCS).notices()).contains(notice);
  }

  @Test
  void literalsAndLoneNamesGiveVerticesAndNoEdges() {
    Read triples = Read.text("<a> <p> <b> .\n# note\n<c> <name> \"C <d> \\\" .\"@en .\n", ARCS);
    assertThat(triples.ids()).containsExactly("a", "b", "c");
    assertThat(triples.edges()).containsExactly("a>b");
    assertThat(triples.notices()).contains("1 triple with a literal");

    Read sif = named("g.sif", "alone\nNew York\tpp\tb\tc\n", ARCS);
    assertThat(sif.ids()).contains("alone");
    assertThat(sif.edges()).containsExactly("New York>b", "New York>c");
    assertThat(Read.text("a pp b c\nc pp d\nd pp a\n", ARCS).edges())
        .containsExactlyInAnyOrder("a>b", "a>c", "c>d", "d>a");

    Read apoc =
        Read.text("_id,_labels,_start,_end,_type\n1,:A,,,\n2,:A,,,\n3,:A,,,\n,,1,2,R\n", ARCS);
    assertThat(apoc.ids()).containsExactly("1", "2", "3");
    assertThat(apoc.edges()).containsExactly("1>2");
  }

  @Test
  void entitiesAreDecoded() {
    assertThat(Read.text("graph [ node [ id 1 label \"Jos&eacute; &x;\" ] ]").ids())
        .containsExactly("José &x;");
    assertThat(Read.text("*Vertices 1\n1 \"&#34;J&#34; d&e\"\n").ids())
        .containsExactly("\"J\" d&e");
  }

  @Test
  void theOriginalToolsBinaryCsrHasNoMagicNumber() {
    ByteBuffer file = ByteBuffer.allocate(36).order(LITTLE_ENDIAN).putLong(3).putLong(2);
    IntStream.of(0, 2, 2, 1, 2).forEach(file::putInt);
    assertThat(Read.bytes(file.array(), ARCS.with(FORMAT, "bcsr")).edges())
        .containsExactly("0>1", "0>2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "@prefix e: <e:> .~e:a e:p e:b .|Turtle|rdfpipe",
        "<?xml version='1.0'?>~<gexf>|GEXF|read_gexf",
        "{\"directed\": false, \"nodes\": []}|node-link JSON|node_link_graph",
        "MATLAB 5.0 MAT-file \201\217|.mat|loadmat",
        "\200\4\225\201|pickle|pickle.load",
        "# a~b~c~# b~c|LGL|Read_Lgl",
        "a 1~b {'weight': 7}~b 0|multi-line|read_multiline_adjlist",
        "2,5,1,11,5,7~3,3,6,1,9,8|edge_index|transpose"
      })
  void aFormatThatIsNotReadIsNamedWithAWayToConvertIt(String start, String format, String way) {
    assertThatThrownBy(() -> Read.bytes(start.replace('~', '\n').getBytes(ISO_8859_1)))
        .hasMessageContainingAll(format, way)
        .hasMessageNotContaining("encoding");
  }

  @Test
  void unknownBinaryDataIsNotBlamedOnItsEncoding() {
    assertThatThrownBy(() -> Read.bytes(new byte[] {1, 2, 3, 4, -127, -113, 5}))
        .hasMessageContaining("neither text nor");
  }
}

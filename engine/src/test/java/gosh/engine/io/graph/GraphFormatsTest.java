package gosh.engine.io.graph;

import static gosh.engine.io.ReadOptions.DIRECTED;
import static gosh.engine.io.ReadOptions.FORMAT;
import static gosh.engine.io.ReadOptions.LABEL_IDS;
import static gosh.engine.io.ReadOptions.WEIGHTED;
import static gosh.engine.io.graph.Read.options;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.engine.GoshException;
import gosh.engine.io.text.TextInput;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphFormatsTest {
  @Test
  void readsAdjacencyListsWithTheirIsolatedVertices() {
    Read read = Read.text("# by hand\n1 2 3 4\n2 1\n5\n");
    assertThat(read.report().format()).isEqualTo("adjlist");
    assertThat(read.ids()).containsExactly("1", "2", "3", "4", "5");
    assertThat(read.edges()).containsExactly("1>2", "1>3", "1>4");
    assertThat(Read.text("a: b c\nb: c\nc:\n").edges()).containsExactly("a>b", "a>c", "b>c");
    assertThat(Read.text("Zoë K;b;c\n", options().with(FORMAT, "adjlist")).edges())
        .containsExactly("Zoë K>b", "Zoë K>c");
  }

  @Test
  void skipsTheCommentsOfAnAdjacencyListAndTellsOfThoseThatMayBeIds() {
    Read read = named("a.adjlist", "%by hand\n1 2 3\n\"#go\" 1\n#java 2\n");
    assertThat(read.ids()).containsExactly("1", "2", "3", "#go");
    assertThat(read.notices()).contains("skipped as comments");
    assertThat(named("a.adjlist", "%by hand\n1 2 3\n").notices()).isEmpty();
  }

  @Test
  void tellsOfTheValuesThatAMatrixWithoutABannerLoses() {
    assertThat(named("m.mtx", "3 3 1\n1 2 5\n").notices()).contains("`weighted=true`");
  }

  @Test
  void takesTheExtensionAsAHintOnlyWhereTheContentFits() {
    assertThat(named("cycle.graph", "3 3\n2 3\n1 3\n1 2\n").edges()).hasSize(3);
    assertThat(named("pairs.graph", "0 1\n1 2\n").edges()).containsExactly("0>1", "1>2");
    assertThat(named("two.adjlist.gz", "1 2 3\n2 3 4\n").edges()).hasSize(4);
  }

  @Test
  void readsMetisWithVertexAndEdgeWeights() {
    Read read =
        Read.text("% three joined, one alone\n4 2 011 2\n7 7 2 5\n1 1 1 5 3 2\n1 1 2 2\n9 9\n");
    assertThat(read.report().format()).isEqualTo("metis");
    assertThat(read.ids()).hasSize(4);
    assertThat(read.edges()).containsExactly("1>2=5", "2>3=2");
    assertThat(Read.text("5 2\n3\n\n1 4\n3\n").ids()).hasSize(5);
  }

  @Test
  void readsAMatrixWithNegativeEntriesAsItsPattern() {
    String text =
        "%%MatrixMarket matrix coordinate real symmetric\n% x\n4 4 3\n2 1 -.5\n3 2 2e0\n3 3 1\n";
    Read read = Read.text(text);
    assertThat(read.ids()).hasSize(4);
    assertThat(read.edges()).containsExactly("1>2", "2>3");
    assertThat(read.notices()).contains("pattern");
    assertThat(Read.text(text.replace("-.5", ".5")).edges()).containsExactly("1>2=0.5", "2>3=2");
    assertThat(Read.text(text, options().with(DIRECTED, true)).edges()).hasSize(4);
    assertThat(
            Read.text("%MatrixMarket matrix coordinate complex general \n2 2 1\n1 2 3 4\n").edges())
        .containsExactly("1>2=5");
    assertThat(Read.text("%%MatrixMarket matrix array real general\n1 2\n0\n7\n").edges())
        .containsExactly("left:1>right:2=7");
  }

  @Test
  void readsPajekByLabel() {
    String text =
        """
        % a comment
        *Network demo
        *Vertices 4
         1 "St Mary's" 0.1 0.2
         2 b
         3 c
         4 d
        *Arcs
         1 2 0.5 c Blue
        *Edges
         2 3 c Red
        *Partition x
        *Vertices 4
        """;
    Read read = Read.text(text, options().with(DIRECTED, true));
    assertThat(read.ids()).containsExactly("St Mary's", "b", "c", "d");
    assertThat(read.edges()).containsExactly("St Mary's>b=0.5", "b>c=1", "c>b=1");
    assertThat(Read.text(text, options().with(LABEL_IDS, false)).ids())
        .containsExactly("1", "2", "3", "4");
    assertThat(Read.text("*vertices 3\n*edgeslist\n1 2 3\n").edges()).containsExactly("1>2", "1>3");
    assertThat(Read.text("*Vertices 3 1\n*Matrix\n0 4\n").edges()).containsExactly("1>3=4");
  }

  @Test
  void readsGmlWithEntitiesAndNestedLists() {
    String text =
        """
        Creator "x"
        graph [ # a comment
          edge [ source 7 target 3 value 4 graphics [ Line [ source 9 ] ] ]
          node [ id 7 label "Zo&#235; &amp; [co]" ] node [id 3 label "b"]
        ]
        """;
    assertThat(Read.text(text).edges()).containsExactly("b>Zoë & [co]");
    assertThat(Read.text(text).notices()).contains("'value'", "`weighted=true`");
    assertThat(Read.text(text, options().with(WEIGHTED, true).with(LABEL_IDS, false)).edges())
        .containsExactly("3>7=4");
  }

  @Test
  void fallsBackToNumbersWhenLabelsRepeat() {
    String text = "graph [ node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] ]";
    assertThat(Read.text(text).ids()).containsExactly("1", "2");
    assertThat(Read.text(text).notices()).contains("the label 'a' is used twice");
    assertThatThrownBy(() -> Read.text(text, options().with(LABEL_IDS, true)))
        .hasMessageContaining("twice");
  }

  @Test
  void readsGraphMlWithDefaultsNestingAndItsDeclaredEncoding() {
    byte[] text =
        """
        <?xml version="1.0" encoding="ISO-8859-2"?>
        <g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns">
          <g:key id="d0" for="edge" attr.name="Weight"><g:default>3</g:default></g:key>
          <g:key id="d1" for="node" attr.name="name"/>
          <g:graph edgedefault="directed">
            <g:node id="£&amp;"><g:data key="d1">first</g:data>
              <g:graph><g:node id="b"><g:data key="d1">second</g:data></g:node></g:graph>
            </g:node>
            <g:edge source="£&amp;" target="b"><g:data key="d0"> 1.5 </g:data></g:edge>
            <g:edge source="b" target="£&amp;"/>
          </g:graph>
        </g:graphml>
        """
            .getBytes(ISO_8859_1);
    assertThat(Read.bytes(text).notices()).contains("`label_ids=true`");
    assertThat(Read.bytes(text).edges()).containsExactly("Ł&>b=1.5", "b>Ł&=3");
    assertThat(Read.bytes(text, options().with(LABEL_IDS, true).with(DIRECTED, false)).edges())
        .containsExactly("first>second=4.5");
  }

  @Test
  void loadsNoExternalEntity(@TempDir Path folder) throws IOException {
    Path outside = Files.writeString(folder.resolve("outside.xml"), "<node id='outside'/>");
    String text =
        "<!DOCTYPE graphml [<!ENTITY e SYSTEM '%s'>]><graphml><graph>&e;</graph></graphml>"
            .formatted(outside.toUri());
    assertThatThrownBy(() -> Read.text(text)).hasMessageContainingAll("line 1: bad XML", "\"e\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``    | 1 2 3~2 3~3 4~                                       | `format=adjlist` or `weighted=true`
          metis | 3 2~2~1 3~                                           | promises 2 edges
          metis | 3 1~2~3~~                                            | from both of its ends
          metis | 2 1~2~9~                                             | line 3: expected a neighbour from 1 to 2, but found '9'
          metis | 2000000000 0~                                        | over the limit of 5000000
          ``    | %%MatrixMarket matrix coordinate pattern~3 3 2~1 2~  | promises 2 entries, but the file holds 1
          ``    | %%MatrixMarket matrix coordinate pattern~3 3 1~1 4~  | line 3: expected a column from 1 to 3: '1 4'
          ``    | %%MatrixMarket~1999999999 1999999999 1~1 2 1~        | claims 1999999999 vertices
          ``    | %%MatrixMarket~1999999999 1999999999 9999999999~     | but the file holds 0
          ``    | *Vertices 1999999999~*Edges~1 2~                     | claims 1999999999 vertices
          ``    | *Vertices 2~*Edges~1~                                | line 3: expected a vertex from 1 to 2
          ``    | graph [~node [ id 1 ]~                               | ends before its brackets close
          ``    | graph [~edge [ source 1 ]~]                          | line 2: an edge lacks
          ``    | <graphml>~<graph><edge source='a'/>                  | line 2: the edge has no target
          ``    | <graphml><graph>~<node id='a'/>                      | bad XML: XML document structures must start and end
          ``    | <?xml version='1.0'?><gexf/>                         | looks like GEXF
          ``    | {"nodes": [1, 2]}                                    | like node-link JSON
          ``    | digraph g {~a -> b;~}                                | looks like Graphviz
          ``    | c roads~p sp 2 1~a 1 2 5~                            | looks like DIMACS
          ``    | 1 Ann~2 Bo~#~1 2~                                    | looks like Trivial Graph Format
          bcsr  | XGFS and then some other bytes                       | does not fit a file of 30 bytes
          """)
  void refusesWithTheCauseAndThePlace(String format, String lines, String message) {
    assertThatThrownBy(() -> Read.text(lines.replace('~', '\n'), options().with(FORMAT, format)))
        .isInstanceOf(GoshException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesWhatIsOverTheLimits() {
    String huge = "x".repeat(TextInput.MAX_LINE_BYTES + 100_000);
    assertThatThrownBy(() -> Read.text("a,b\nc," + huge))
        .hasMessageContainingAll("line 2", "4194304");
    assertThatThrownBy(() -> Read.text("a b\nc " + "x".repeat(16_385)))
        .hasMessageContainingAll("line 2", "16384");
    assertThatThrownBy(() -> Read.text("graph [ a \"" + huge)).hasMessageContaining("4194304");
    assertThatThrownBy(() -> Read.text("<graphml><!--" + huge)).hasMessageContaining("4194304");
    assertThatThrownBy(() -> Read.text("<graphml>" + "<a>".repeat(101)))
        .hasMessageContaining("limit of 100 deep");
  }

  @Test
  void takesAHubOfAnyLengthInAnAdjacencyList() {
    String hub = "0" + " 1234567".repeat(TextInput.MAX_LINE_BYTES / 7) + " 5\n";
    assertThat(Read.text(hub, options().with(FORMAT, "adjlist")).edges())
        .containsExactly("0>5", "0>1234567");
  }

  private static Read named(String name, String text) {
    return Read.stream(new ByteArrayInputStream(text.getBytes(UTF_8)), name, options());
  }
}

package gosh.engine.io.graph;

import static gosh.engine.io.ReadOptions.BIPARTITE;
import static gosh.engine.io.ReadOptions.DIRECTED;
import static gosh.engine.io.ReadOptions.MATRIX;
import static gosh.engine.io.ReadOptions.MISSING;
import static gosh.engine.io.ReadOptions.WEIGHTED;
import static gosh.engine.io.ReadOptions.WEIGHT_COLUMN;
import static gosh.engine.io.graph.Read.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.engine.io.ReadOptions;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as shops, databases and spreadsheets export them. A tilde stands for a line end. */
class RealTablesTest {
  private static final ReadOptions ARCS = options().with(DIRECTED, true);

  private static Read read(String lines, ReadOptions options) {
    return Read.text(lines.replace('~', '\n'), options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "user_id,item_id",
        "CustomerID,StockCode",
        "drug,disease",
        "userId,movieId",
        "author_id,tag_id",
        "uid,iid"
      })
  void twoKindsAreTwoSidesThoughTheirNumbersMeet(String header) {
    assertThat(read(header + "~5,5~6,5~5,7~", ARCS).edges())
        .containsExactly("left:5>right:5", "left:5>right:7", "left:6>right:5");
    assertThat(read(header + "~5,5~6,5~", ARCS.with(BIPARTITE, false)).edges())
        .containsExactly("6>5");
  }

  @Test
  void twoKindsThatShareNoIdKeepTheirIdsInAscendingOrder() {
    Read read = read("user,item~9,2~8,2~9,1~", ARCS);
    assertThat(read.ids()).containsExactly("1", "2", "8", "9");
    assertThat(read.edges()).containsExactly("8>2", "9>1", "9>2");
    assertThat(read.report().summary()).isEqualTo("read user -> item, two sides, directed");
  }

  @Test
  void oneNameInBothColumnsLeavesTheSides() {
    assertThat(read("user,item~Madonna,tea~ada,Madonna~", ARCS).edges())
        .containsExactly("left:Madonna>right:tea", "left:ada>right:Madonna");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "protein1,protein2",
        "user_id,friend_id",
        "employee_id,manager_id",
        "product_id,related_product_id",
        "u,v",
        "col1,col2",
        "citing,cited",
        "_c0,_c1"
      })
  void namesOfOneKindAreOneSet(String header) {
    assertThat(read(header + "~1,2~2,3~", ARCS).edges()).containsExactly("1>2", "2>3");
  }

  @Test
  void columnsThatShareNoIdAreSidesUnlessNamesOrChanceExplainIt() {
    String complete = "~ab,x~ab,y~ab,z~cd,x~cd,y~cd,z~ef,x~ef,y~ef,z~";
    assertThat(read("source,target" + complete, options()).report().summary())
        .contains("two sides");
    assertThat(read("protein1,protein2" + complete, options()).report().summary())
        .doesNotContain("sides");
    assertThat(read("source,target~hub,a~hub,b~hub,c~", options()).report().summary())
        .doesNotContain("sides");
  }

  @Test
  void aShopsExportIsReadAsCustomerToProduct() {
    Read read =
        read(
            "InvoiceNo,StockCode,Description,Quantity,CustomerID~1,85123A,\"Lamp, red\",6,17850.0~1,71053,Cup,2,17850.0~2,71053,Cup,1,~",
            ARCS);
    assertThat(read.edges()).containsExactly("17850>85123A", "17850>71053");
    assertThat(read.report().summary()).endsWith("left out InvoiceNo, Description, Quantity");
    assertThat(read.notices()).contains("1 row with one end empty", "there is no CustomerID");
    assertThatThrownBy(() -> read("day,customer,employee,product~1,a,b,c~", ARCS))
        .hasMessageContainingAll("`source_column=customer`", "`source_column=employee`");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ada|NULL|0",
        "ada|\\N|0",
        "ada|#N/A|0",
        "ada|NA|1",
        "ada|\"NULL\"|1",
        "7|NA|0",
        "7|nan|0",
        "sku7|None|0",
        "\"ada\"|NA|0"
      })
  void aWordForNoValueIsNoVertexUnlessItCouldBeAName(String usual, String word, int vertices) {
    // The rows before it make the word meet the fast parser too.
    for (String rest : List.of("", ",x")) {
      String text =
          "from,to"
              + rest
              + ("~a," + usual + rest).repeat(300)
              + "~a,"
              + word
              + rest
              + ("~a," + usual + rest).repeat(9)
              + "~";
      assertThat(read(text, ARCS).ids()).hasSize(2 + vertices);
      assertThat(read(text, ARCS.with(MISSING, "")).ids()).hasSize(3);
    }
  }

  @Test
  void theWordsForNoValueCanBeNamed() {
    assertThat(read("from,to~a,?~a,NULL~", ARCS.with(MISSING, "?, -")).ids())
        .containsExactly("a", "NULL");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "*Vertices 2~*Arcs~2 1~",
        "% asym unweighted~2 1~",
        "graph [ directed 1 edge [ source 2 target 1 ] ]",
        "Source,Target,Type~2,1,Directed~",
        "<graphml><graph edgedefault='directed'><edge source='2' target='1'/></graph></graphml>"
      })
  void aDeclaredDirectionIsFollowed(String text) {
    assertThat(read(text, options()).edges()).containsExactly("2>1");
    assertThat(read(text, options().with(DIRECTED, false)).edges()).containsExactly("1>2");
  }

  @Test
  void edgesBeforeTheFirstArcGoBothWays() {
    assertThat(read("*Vertices 4~*Edges~1 2 5~*Arcs~2 3 7~*Edges~3 4 2~", options()).edges())
        .containsExactly("1>2=5", "2>1=5", "2>3=7", "3>4=2", "4>3=2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "order,product~#1001,tea~#1002,jam~",
        "# made today~order,product~#1001,tea~# a remark~#1002,jam~",
        "#1001,tea~#1002,jam~"
      })
  void numbersOfOrdersAreNoComments(String text) {
    assertThat(read(text, ARCS).edges()).containsExactly("#1001>tea", "#1002>jam");
  }

  @Test
  void pairsThatAreLabelledAsNoLinkAreRefusedWhereverTheyStand() {
    String text = "source,target,label" + "~1,2,1".repeat(300) + "~1,3,0~";
    assertThatThrownBy(() -> read(text, ARCS))
        .hasMessageContainingAll("line 302", "`weight_column=label`");
    assertThat(read(text, ARCS.with(WEIGHT_COLUMN, "label")).edges()).containsExactly("1>2=300");
    assertThat(read(text, ARCS.with(WEIGHTED, false)).edges()).hasSize(2);
  }

  @Test
  void aMissingWeightDoesNotOutweighSmallOnes() {
    assertThat(read("from,to,weight~1,2,0.001~1,3,0.002~1,4,0.009~1,5,~", ARCS).edges())
        .contains("1>5=0.002");
  }

  @Test
  void anIdWithBarsIsOneId() {
    assertThat(
            read("drug,protein~d1,sp|P1|A_HUMAN~d2,sp|P2|B_HUMAN~d3,sp|P3|C_HUMAN~d4,ENSP1~", ARCS)
                .edges())
        .hasSize(4)
        .contains("d1>sp|P1|A_HUMAN");
  }

  @ParameterizedTest
  @ValueSource(strings = {"author,book", "employee,manager", "wer,was"})
  void aHeaderAboveNamesIsNoEdge(String header) {
    assertThat(read(header + "~Ada B,Notes~Bob R,Joy~Cy Y,Notes~Di Z,Joy~Eve N,Joy~", ARCS).edges())
        .hasSize(5);
  }

  @Test
  void idsThatLookTheSameAreOneVertexAndThoseThatDifferInCaseAreNot() {
    Read read = read("from,to~Ada\u00a0L,Jose\u0301~Ada L,Bob~Jos\u00e9,bob~", ARCS);
    assertThat(read.ids()).containsExactly("Ada\u00a0L", "Jose\u0301", "Bob", "bob");
    assertThat(read.notices())
        .contains("are one vertex", "'Bob' and 'bob' differ only in letter case");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from\tto\tnote~1\t2\t\"cut off~2\t3\t5\"~",
        "from_address,to_address~1,2~from_address,to_address~2,3~",
        "src,dst~1,2~2,3~(2 rows)~",
        "src,dst,features~1,2,0.5,0.1,0.2~2,3,0.1,0.2,0.3~",
        "id,kind,linked_from,linked_to~9,k,,~,,1,2~,,2,3~,,1,2~,,2,3~",
        "Sales~Printed,2024-05-01~~day,from,to~Mon,1,2~Tue,2,3~"
      })
  void whatExportsPutAroundTheRowsIsPassedOver(String text) {
    assertThat(read(text, ARCS).edges()).containsExactly("1>2", "2>3");
  }

  @Test
  void twoStrayQuotesSwallowNoRowsOfCsv() {
    assertThatThrownBy(() -> read("from,to,note~1,2,\"cut off~2,3,fine~3,4,5\"~", ARCS))
        .hasMessageContainingAll("line 2", "quote");
    assertThat(read("from,to,note~1,2,\"1 Main St,~Springfield, IL, USA\"~", ARCS).edges())
        .containsExactly("1>2");
  }

  @Test
  void aPivotIsReadAsItsCells() {
    assertThat(read("user_id,1,2,3~1,4,,~2,,5,0~3,0,,1~4,2,,~", ARCS).edges())
        .containsExactlyInAnyOrder(
            "left:1>right:1=4", "left:2>right:2=5", "left:3>right:3=1", "left:4>right:1=2");
    assertThat(read(",a,b,c~a,0,1,0~b,0,0,1~c,1,0,0~", ARCS).edges())
        .containsExactlyInAnyOrder("a>b", "b>c", "c>a");
    assertThat(
            read("row_0,1,2,3,4,All~5,1,0,0,0,1~6,0,2,0,0,2~7,0,0,1,1,2~All,1,2,1,1,5~", ARCS)
                .edges())
        .containsExactly("5>1=1", "6>2=2", "7>3=1", "7>4=1");
    String full = "user_id,7,8,9~1,4,2,2~2,1,5,3~3,3,3,1~";
    assertThatThrownBy(() -> read(full, ARCS)).hasMessageContaining("`matrix=true`");
    assertThat(read(full, ARCS.with(MATRIX, true)).edges()).hasSize(9);
    assertThat(read("0 1~0 0~", ARCS.with(MATRIX, true)).edges()).containsExactly("0>1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"%d,%d,%s,1600000000", "u%d,i%d,%s,", "%d000000007,%d,%s,x"})
  void theFastParserReadsALogAsTheGeneralOneDoes(String pattern) {
    Random random = new Random(1);
    List<String> rows =
        IntStream.range(0, 30_000)
            .mapToObj(
                _ ->
                    pattern.formatted(
                        1 + random.nextInt(900),
                        random.nextInt(300),
                        List.of("4", "2.5", "0", "", "1e-1").get(random.nextInt(5))))
            .toList();
    ReadOptions rated = options().with(WEIGHT_COLUMN, "rating");
    Read fast = read("user,item,rating,time~" + String.join("~", rows), rated);
    Read padded = read("user,item,rating,time~ " + String.join("~ ", rows), rated);
    assertThat(fast.edges()).hasSizeGreaterThan(20_000).isEqualTo(padded.edges());
    assertThat(fast.ids()).isEqualTo(padded.ids());
  }
}

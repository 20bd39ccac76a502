package gosh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the direction in which packages depend on one another. */
class LayersTest {
  /** A package may use only those before it. A new package has to be given its place. */
  private static final List<String> ORDER =
      List.of(
          """
          kernels.memory kernels.parallel kernels.sample kernels.device kernels.cpu kernels.cuda
          kernels.select kernels.scan
          engine engine.option engine.ids engine.graph engine.assembly
          engine.io engine.io.source engine.io.text engine.io.table engine.io.graph engine.io.vectors
          engine.io.features
          engine.coarsen engine.parts engine.feature engine.finish engine.train engine.extend
          engine.learn engine.search engine.layout
          engine.pair engine.nearby engine.fact engine.signal engine.link engine.evaluate engine.analyse engine.attribute
          server.monitor server.access server.limit server.store server.wire server.catalog server.job
          server.context server.derive server.ingest server.train server.query server.rpc
          server.web server
          client
          cli.console cli.flags cli.local cli.remote cli.serve cli
          """
              .strip()
              .split("\\s+", -1));

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(
              location -> !location.contains("-tests.jar") && !location.contains("/gosh/v1/"))
          .importPackages("gosh");

  @Test
  void everyPackageHasItsPlace() {
    assertThat(CLASSES.stream().map(LayersTest::layer).distinct())
        .containsExactlyInAnyOrderElementsOf(ORDER);
  }

  @Test
  void packagesDependOnlyOnEarlierOnesAndSoFormNoCycle() {
    assertThat(CLASSES.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
        .filteredOn(
            use ->
                ORDER.indexOf(layer(use.getTargetClass()))
                    > ORDER.indexOf(layer(use.getOriginClass())))
        .isEmpty();
  }

  /** The store maps its own files, and a reader of binary graphs the one that it reads. */
  @Test
  void allLargeMemoryComesFromASpace() {
    assertThat(calls("java.lang.foreign.Arena", "of(Shared|Confined|Auto)"))
        .allMatch(caller -> caller.matches("gosh.server.store.*|.*BinaryCsrReader"));
    assertThat(calls("java.nio.ByteBuffer", "allocateDirect")).isEmpty();
  }

  /**
   * Workers have no limit until they are given a space. The two readers look only at a sample or a
   * list of ids.
   */
  @Test
  void everySpaceOfAServerDrawsOnItsOneAccount() {
    assertThat(calls("gosh.kernels.memory.Space", "unlimited")).isEmpty();
    assertThat(calls("gosh.kernels.memory.Space", "<init>"))
        .containsOnly(
            "gosh.server.GoshServer",
            "gosh.server.context.ServerContext",
            "gosh.server.job.Scheduler");
    assertThat(calls("gosh.kernels.parallel.Workers", "<init>"))
        .containsOnly(
            "gosh.server.job.LowPriority",
            "gosh.server.query.QueryAdmission",
            "gosh.engine.io.graph.EdgeFeed",
            "gosh.engine.io.table.IdLists");
  }

  /** Returns the classes of the engine and the server that call some methods of a type. */
  private static List<String> calls(String type, String methods) {
    return CLASSES.stream()
        .filter(caller -> layer(caller).matches("(engine|server).*"))
        .flatMap(caller -> caller.getCodeUnitAccessesFromSelf().stream())
        .filter(
            call -> call.getTargetOwner().getName().equals(type) && call.getName().matches(methods))
        .map(call -> call.getOriginOwner().getName())
        .toList();
  }

  private static String layer(JavaClass type) {
    return type.getPackageName().replaceFirst("^gosh\\.", "");
  }
}

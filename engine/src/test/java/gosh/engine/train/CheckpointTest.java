package gosh.engine.train;

import static gosh.engine.train.TrainingOptions.DIMENSION;
import static gosh.engine.train.TrainingOptions.EPOCHS;
import static gosh.engine.train.TrainingOptions.SEED;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.engine.coarsen.Hierarchy;
import gosh.engine.graph.Graph;
import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckpointTest {
  private static final Graph GRAPH = Communities.byEdges(2400, false);
  private static final TrainingOptions OPTIONS =
      TrainingOptions.DEFAULTS.with(DIMENSION, 256).with(EPOCHS, 60);
  private static final Workers ONE = new Workers(1);
  private static final long PLENTY = 1 << 30;
  private static final long TIGHT = 1_500_000;

  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();
  private final List<Progress> heard = new ArrayList<>();

  private Path file() {
    return folder.resolve("run.checkpoint");
  }

  /** Its clock makes a save due after every round. */
  private Checkpoint checkpoint(BooleanSupplier killed) {
    AtomicLong clock = new AtomicLong();
    return new Checkpoint(
        file(),
        notices::add,
        () -> {
          if (killed.getAsBoolean()) {
            throw new CancellationException();
          }
          return clock.addAndGet(TimeUnit.HOURS.toNanos(1));
        });
  }

  private Matrix embed(TrainingOptions options, long memory, Checkpoint checkpoint) {
    heard.clear();
    try (Hierarchy hierarchy = Hierarchy.build(GRAPH, options.coarsening(), ONE)) {
      Resources resources = new Resources(new CpuDevice(), memory);
      return new Trainer(hierarchy, options, resources, ONE).embed(heard::add, checkpoint);
    }
  }

  private byte[] finish(TrainingOptions options, long memory) {
    try (Checkpoint checkpoint = checkpoint(() -> false);
        Matrix rows = embed(options, memory, checkpoint)) {
      return rows.segment().toArray(JAVA_BYTE);
    }
  }

  /** Leaves the checkpoint as a kill would, once it holds so many rounds of a level. */
  private void killAfter(int level, int rounds, long memory) {
    BooleanSupplier reached =
        () -> {
          try {
            return Files.exists(file())
                && CheckpointFile.markOf(file())
                    .filter(mark -> mark.level() == level && mark.roundsDone() == rounds)
                    .isPresent();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    assertThatThrownBy(() -> embed(OPTIONS, memory, checkpoint(reached)))
        .isInstanceOf(CancellationException.class);
  }

  @ParameterizedTest
  @CsvSource({"1,1," + PLENTY, "0,1," + PLENTY, "0,2," + TIGHT})
  void aResumedRunSkipsWhatWasDoneAndEndsWithTheSameBytes(int level, int rounds, long memory) {
    byte[] expected = finish(OPTIONS, memory);
    killAfter(level, rounds, memory);

    assertThat(finish(OPTIONS, memory)).isEqualTo(expected);
    assertThat(notices).singleElement().asString().contains("resuming", "level " + level);
    assertThat(heard.getFirst().level()).isEqualTo(level);
    assertThat(heard.getFirst().samplesDone()).isPositive();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aRunMayGoOnWithOtherMemory() {
    killAfter(0, 2, TIGHT);
    try (Checkpoint checkpoint = checkpoint(() -> false);
        Matrix rows = embed(OPTIONS, PLENTY, checkpoint)) {
      assertThat(heard.getFirst().level()).isZero();
      assertThat(Communities.recovered(rows)).isGreaterThan(0.9);
    }
  }

  @Test
  void theCheckpointOfOtherOptionsIsNotUsed() {
    TrainingOptions other = OPTIONS.with(SEED, 99L);
    byte[] expected = finish(other, PLENTY);
    killAfter(1, 1, PLENTY);

    assertThat(finish(other, PLENTY)).isEqualTo(expected);
    assertThat(notices).singleElement().asString().contains("other options");
  }

  @Test
  void aDamagedCheckpointIsNotUsed() throws IOException {
    byte[] expected = finish(OPTIONS, PLENTY);
    killAfter(1, 1, PLENTY);
    byte[] stored = Files.readAllBytes(file());
    stored[stored.length / 2] ^= 1;
    Files.write(file(), stored);

    assertThat(finish(OPTIONS, PLENTY)).isEqualTo(expected);
    assertThat(notices).singleElement().asString().contains("damaged");
  }

  @Test
  void aFileOfTheSameNameThatIsNoCheckpointIsLeftAlone() throws IOException {
    Files.writeString(file(), "the user's own");
    finish(OPTIONS, PLENTY);

    assertThat(file()).hasContent("the user's own");
    assertThat(notices).singleElement().asString().contains("without saving");
  }

  @Test
  void formatOneIsRead() throws IOException {
    try (InputStream fixture = getClass().getResourceAsStream("/format-1.checkpoint");
        Matrix rows = Matrix.allocate(2, 3, Space.unlimited())) {
      Files.copy(fixture, file());
      CheckpointFile.readRows(file(), rows, ONE);

      assertThat(CheckpointFile.isWhole(file(), ONE)).isTrue();
      assertThat(CheckpointFile.markOf(file()))
          .contains(new CheckpointFile.Mark(77, 2, true, 3, 4));
      assertThat(List.of(rows.get(0, 0), rows.get(1, 2))).containsExactly(1f, 6f);
    }
  }
}

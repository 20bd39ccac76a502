package gosh.server.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TurnsTest {
  private final List<Task> tasks = new ArrayList<>();
  private final Turns turns = new Turns(tasks);

  private Task add(Task.Kind kind, String name, double seconds, boolean started) {
    Task task =
        new Task(kind, new Task.Needs(0, seconds, Map.of(name, Task.Use.ALONE)), _ -> () -> {});
    task.hasDevice = started && kind == Task.Kind.JOB && turns.isDeviceFree();
    task.started = started;
    tasks.add(task);
    return task;
  }

  @Test
  void onlyAFarShorterJobOnAnotherNamePasses() {
    add(Task.Kind.JOB, "a", 100, true);
    assertThat(turns.mayRun(add(Task.Kind.JOB, "a", 1, false))).isFalse();
    assertThat(turns.mayRun(add(Task.Kind.JOB, "b", 50, false))).isFalse();
    assertThat(turns.mayRun(add(Task.Kind.JOB, "c", 1, false))).isTrue();
  }

  @Test
  void aBuildStandsStillBesideAJobUnlessAQueryOrAMergeWaitsForIt() {
    Task build = add(Task.Kind.BUILD, "a", 0, true);
    assertThat(turns.mayRun(build)).isTrue();
    add(Task.Kind.JOB, "b", 1, true);
    assertThat(turns.mayRun(build)).isFalse();
    build.waiters = 1;
    assertThat(turns.mayRun(build)).isTrue();
    build.waiters = 0;
    Task merge = add(Task.Kind.MERGE, "a", 0, false);
    assertThat(List.of(turns.mayRun(build), turns.mayRun(merge))).containsExactly(true, false);
  }

  @Test
  void aJobThatLacksMemoryIsNotPassedAndTakesItFromABuild() {
    Task build = add(Task.Kind.BUILD, "a", 0, true);
    assertThat(turns.mustGiveUp(build)).isFalse();
    add(Task.Kind.JOB, "b", 100, false).shortOfMemory = true;
    assertThat(turns.mustGiveUp(build)).isTrue();
    assertThat(turns.mayRun(add(Task.Kind.JOB, "c", 1, false))).isFalse();
  }
}

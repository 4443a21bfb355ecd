package dev.skillstream.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.SkillDeleted;
import dev.skillstream.tables.Sql;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FollowerTest {
  @AutoClose private final ProjectedVault vault;
  private final RecordingIndex index = new RecordingIndex();
  private final Follower follower;

  FollowerTest(@TempDir Path folder) {
    vault = new ProjectedVault(folder);
    follower = new Follower(vault.database(), index);
  }

  @Test
  void aBacklogIsIndexedInStepsOfWholeCommands() {
    create("a", 60);
    create("b", 45);
    create("c", 5);

    assertThat(follower.catchUp(null, () -> true)).isTrue();

    assertThat(index.steps).containsExactly(105, 5);
    assertThat(index.texts).hasSize(110);
  }

  @Test
  void aBacklogOfTenStepsIsIndexedWhole() {
    IntStream.range(0, 21).forEach(n -> create("c" + n + "-", 50));

    assertThat(follower.catchUp(null, () -> true)).isTrue();

    assertThat(index.steps).hasSize(11);
    assertThat(index.texts).hasSize(1_050);
  }

  @Test
  void aStepWhoseTextsAreNotLoadedAtOnceIsIndexedWhole() {
    String text = "x".repeat(250_000);
    List<String> ids = create("a", 20);
    ids.forEach(id -> vault.accept(ProjectedVault.newText(id, text)));

    follower.catchUp(null, () -> true);

    assertThat(index.texts).containsOnlyKeys(ids);
    assertThat(index.texts.values().stream().allMatch(text::equals)).isTrue();
  }

  @Test
  void aFollowerThatWasStoppedGoesOnWithWhatChangedMeanwhile() {
    create("a", 100);
    String last = create("b", 1).get(0);
    assertThat(follower.catchUp(null, index.steps::isEmpty)).isFalse();
    vault.accept(ProjectedVault.newText(last, "new"));

    assertThat(follower.catchUp(null, () -> true)).isTrue();

    assertThat(index.texts).hasSize(101).containsEntry(last, "new");
  }

  @Test
  void aSkillThatChangedSeveralTimesIsIndexedOnce() {
    String id = create("a", 1).get(0);
    vault.accept(ProjectedVault.newText(id, "second"));
    vault.accept(ProjectedVault.newText(id, "third"));

    follower.catchUp(null, () -> true);

    assertThat(index.steps).containsExactly(1);
    assertThat(index.texts).isEqualTo(Map.of(id, "third"));
  }

  @Test
  void aDeletedSkillLeavesTheIndex() {
    List<String> ids = create("a", 2);
    follower.catchUp(null, () -> true);
    vault.accept(new SkillDeleted(ids.get(0), null));

    follower.catchUp(null, () -> true);

    assertThat(index.texts).containsOnlyKeys(ids.get(1));
  }

  @Test
  void aNewGenerationIsIndexedFromTheStart() {
    create("a", 2);
    follower.catchUp(null, () -> true);
    Follower.newGeneration(vault.database());
    follower.forget();

    follower.catchUp(null, () -> true);

    assertThat(index.steps).containsExactly(2, 2);
  }

  /** Creates skills in one command. */
  private List<String> create(String prefix, int count) {
    return vault.accept(
        IntStream.range(0, count)
            .mapToObj(n -> ProjectedVault.skill(prefix + n, prefix + n, ""))
            .toArray());
  }

  /** Keeps each skill's text by its id, and how many skills each step had. */
  private static final class RecordingIndex implements Index {
    final Map<String, String> texts = new HashMap<>();
    final List<Integer> steps = new ArrayList<>();
    private @Nullable Checkpoint checkpoint;

    @Override
    public int rules() {
      return 1;
    }

    @Override
    public @Nullable Checkpoint checkpointOf(Sql sql, String vaultId) {
      return checkpoint;
    }

    @Override
    public void apply(
        String vaultId,
        @Nullable Checkpoint from,
        Checkpoint to,
        List<String> changed,
        Stream<SkillTexts> live) {
      steps.add(changed.size());
      changed.forEach(texts::remove);
      live.forEach(
          skill -> texts.put(skill.skill().id(), String.join("", skill.bodies().values())));
      checkpoint = to;
    }
  }
}

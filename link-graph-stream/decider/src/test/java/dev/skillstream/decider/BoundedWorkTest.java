package dev.skillstream.decider;

import static dev.skillstream.decider.Vault.file;
import static dev.skillstream.decider.Vault.mentioning;
import static dev.skillstream.decider.Vault.skill;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.Command;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoundedWorkTest {
  private final Vault vault = new Vault("vault");
  private final String hub = vault.given(skill("hub", ""));
  private final String full = mentioning(hub).repeat(Limits.FILE_MENTIONS);

  @Test
  void aSkillWithMoreLinksToItThanOneCommandChangesIsDeletedAndRestoredInSteps() {
    vault.given(withFiles("one", 6));
    vault.given(withFiles("two", 5));
    assertThat(changesBySteps(vault.when(new SkillDeleted(hub, null))))
        .containsExactly(100_000, 10_000);
    SkillCreated restore = skill("hub", "");
    restore.setRestoreId(hub);
    assertThat(changesBySteps(vault.copying(restore))).containsExactly(100_000, 10_000);
  }

  @Test
  void aRestoreMayComeBetweenTheStepsOfADeletion() {
    vault.given(withFiles("one", 6));
    vault.given(withFiles("two", 5));
    Command rest = vault.when(new SkillDeleted(hub, null)).accepted().notices().get(0);
    SkillCreated restore = skill("hub", "");
    restore.setRestoreId(hub);
    assertThat(
            changesBySteps(vault.copying(restore)).stream().mapToInt(count -> count).sum()
                + vault.when(rest).links().size())
        .isEqualTo(100_000);
    assertThat(changesBySteps(vault.when(new SkillDeleted(hub, null))))
        .containsExactly(100_000, 10_000);
  }

  @Test
  void aSkillCannotGrowPastTheMentionsThatOneCommandCanRestore() {
    String id = vault.given(withFiles("large", 10));
    vault
        .when(file(id, null, "more.md", mentioning(hub)))
        .isRejected(ProblemCode.TOO_LARGE, "100,001 mentions");
  }

  @Test
  void manualLinksFromASourceWithManyLinksDoNotReadThemAgainEachTime() {
    String source = vault.given(skill("source", full));
    vault
        .when(
            IntStream.range(0, Limits.COMMAND_CHANGES)
                .mapToObj(n -> new ManualLinkAdded(source, hub, "kind" + n, null, null))
                .toArray())
        .accepted();
  }

  @Test
  void aCommandThatWouldReadTooMuchIsRefused() {
    Object[] files = new Object[Limits.SKILL_FILES];
    String metadata = "{\"a\":\"" + "x".repeat(60_000) + "\"}";
    List<Object> deletions = new ArrayList<>();
    for (String slug : List.of("a", "b", "c")) {
      String id = vault.given(skill(slug, ""));
      Arrays.setAll(
          files,
          n -> new ResourceUpserted(id, null, n + ".sh", null, "", metadata, UpsertMode.CREATE));
      vault.given(files);
      deletions.add(new SkillDeleted(id, null));
    }
    vault.when(deletions.toArray()).isRejected(ProblemCode.TOO_LARGE, "in several steps");
    vault.when(deletions.get(0)).accepted();
  }

  @ParameterizedTest
  @CsvSource({"1191, 1", "1192, 2", "10000, 9"})
  void aLargeDeltaContinuesInFurtherRecordsWithEachLinkOnce(int mentions, int records) {
    List<LinkDelta> deltas =
        vault.when(skill("source", mentioning(hub).repeat(mentions))).events(LinkDelta.class);

    assertThat(deltas).hasSize(records);
    assertThat(deltas.stream().flatMap(delta -> delta.getAdded().stream()).map(Link::getId))
        .hasSize(mentions)
        .doesNotHaveDuplicates();
  }

  private Object[] withFiles(String slug, int count) {
    return Stream.concat(
            Stream.of(skill(slug, "")),
            IntStream.range(0, count).mapToObj(n -> file(null, null, n + ".md", full)))
        .toArray();
  }

  private List<Integer> changesBySteps(Vault.Result first) {
    List<Integer> counts = new ArrayList<>();
    for (Vault.Result step = first; ; step = vault.when(step.accepted().notices().get(0))) {
      counts.add(step.links().size());
      if (step.accepted().notices().isEmpty()) {
        return counts;
      }
    }
  }
}

package dev.skillstream.decider;

import static dev.skillstream.decider.Vault.file;
import static dev.skillstream.decider.Vault.skill;
import static dev.skillstream.decider.Vault.update;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skillstream.command.ClearableField;
import dev.skillstream.command.MemberRemoved;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.ResourceDeleted;
import dev.skillstream.command.SkillPurged;
import dev.skillstream.event.ContentErased;
import dev.skillstream.event.Event;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.outcome.Problem;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.ResourceKind;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Purges;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WriteRulesTest {
  private final Vault vault = new Vault("team");
  private final Vault.Result created =
      vault.when(
          skill("api", ""),
          file(null, null, "references/a.md", "a"),
          file(null, null, "scripts/b.sh", "b"));
  private final String api = created.id(0);

  @Test
  void eventsCarryTheNextSequenceATimeThatNeverGoesBackAndALastMark() {
    Event first = created.accepted().events().get(0);
    List<Event> events = vault.when(update(api).setMarkdown("new").build()).accepted().events();
    assertThat(events)
        .extracting(Event::getSequence, Event::getTime, Event::getIndex, Event::getLast)
        .containsExactly(
            tuple(first.getSequence() + 1, first.getTime(), 0, false),
            tuple(first.getSequence() + 1, first.getTime(), 1, true));
  }

  @Test
  void everyProblemIsReportedAtOnceAndNothingChanges() {
    assertThat(
            vault
                .when(
                    update(api)
                        .setName("New")
                        .setSlug("Bad Slug")
                        .setMarkdown("[[skill:x]]")
                        .build(),
                    file(api, null, "../x", ""))
                .problems())
        .hasSize(3);
    assertThat(vault.when(update(api).setName("api").build()).accepted().events()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-a",
        "a-",
        "a--b",
        "A",
        "a_b",
        "é",
        "a123456789a123456789a123456789a123456789a123456789a123456789a1234"
      })
  void badSlugsAreRefused(String slug) {
    vault.when(skill(slug, "")).isRejected(ProblemCode.INVALID, "slug");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../a",
        "/a",
        "a\\b",
        "a//b",
        "SKILL.md",
        "skill.md",
        "references",
        "references/a.md/x",
        "References/A.md",
        "references/a.md",
        "C:/a",
        ".git/hooks/x"
      })
  void badOrTakenPathsAreRefused(String path) {
    assertThat(vault.when(file(api, null, path, "")).problems())
        .extracting(Problem::getField)
        .containsOnly("path");
  }

  @Test
  void aTakenSlugIsAConflictThatNamesIt() {
    vault.when(skill("api", "")).isRejected(ProblemCode.CONFLICT, "\"api\"");
  }

  @Test
  void twoPathsCanBeSwappedAndKeepTheirKinds() {
    assertThat(
            vault
                .when(
                    file(api, created.id(1), "scripts/b.sh", "a"),
                    file(api, created.id(2), "references/a.md", "b"))
                .events(ResourceWritten.class))
        .extracting(ResourceWritten::getPath, ResourceWritten::getKind)
        .containsExactly(
            tuple("scripts/b.sh", ResourceKind.REFERENCE),
            tuple("references/a.md", ResourceKind.SCRIPT));
  }

  @Test
  void deletesComeBeforeCreatesWhateverTheirOrder() {
    assertThat(
            vault
                .when(
                    file(api, null, "references/a.md", "new"),
                    new ResourceDeleted(api, created.id(1)))
                .id(0))
        .isNotEqualTo(created.id(1));
  }

  @Test
  void aResourceOfAnotherSkillIsRefused() {
    vault
        .when(file(vault.given(skill("other", "")), created.id(1), "x.md", ""))
        .isRejected(ProblemCode.INVALID, "does not belong");
  }

  @Test
  void aChangeToAFileIsANewVersionOfItsSkill() {
    assertThat(vault.when(file(api, created.id(1), null, "changed")).events(SkillWritten.class))
        .extracting(SkillWritten::getVersion, SkillWritten::getChanged)
        .containsExactly(tuple(2, List.of("resources")));
  }

  @Test
  void aStaleVersionIsRefused() {
    vault.given(update(api).setExpectedVersion(1).setName("Two").build());
    vault
        .when(update(api).setExpectedVersion(1).setName("Three").build())
        .isRejected(ProblemCode.STALE_VERSION, "version 2, not 1");
  }

  @Test
  void nullLeavesAFieldAndClearEmptiesIt() {
    vault.given(update(api).setSourceUrl("https://example.com").setSourceIdentifier("x").build());
    assertThat(
            vault
                .when(update(api).setClear(List.of(ClearableField.SOURCE_URL)).build())
                .events(SkillWritten.class))
        .extracting(SkillWritten::getSourceUrl, SkillWritten::getSourceIdentifier)
        .containsExactly(tuple(null, "x"));
  }

  @Test
  void limitsAreRefusedWithTheFigureAndTheLimit() {
    vault
        .when(update(api).setMarkdown("x".repeat(Limits.MIB + 1)).build())
        .isRejected(ProblemCode.TOO_LARGE, "1,048,577 bytes; the limit is 1,048,576");
    vault
        .when(update(api).setMetadata("{\"a\":".repeat(33) + "1" + "}".repeat(33)).build())
        .isRejected(ProblemCode.INVALID, "32 levels");
    vault
        .when(IntStream.range(0, 999).mapToObj(n -> file(api, null, "f" + n, "")).toArray())
        .isRejected(ProblemCode.TOO_LARGE, "1,001 files");
  }

  @Test
  void membersReadAdminsWriteAndTheOwnerStays() {
    String user = Ids.derive("user");
    vault.as(user, skill("x", "")).isRejected(ProblemCode.FORBIDDEN, "Not a member");
    vault.given(new MemberSet(user, Role.MEMBER));
    vault.as(user, skill("x", "")).isRejected(ProblemCode.FORBIDDEN, "read-only");
    vault
        .as(user, new MemberSet(user, Role.ADMIN))
        .isRejected(ProblemCode.FORBIDDEN, "manage members");
    vault.given(new MemberSet(user, Role.ADMIN));
    vault.as(user, skill("x", "")).accepted();
    vault
        .as(user, new MemberRemoved(Vault.OWNER))
        .isRejected(ProblemCode.INVALID, "keeps its one owner");
  }

  @Test
  void aPurgeErasesOnlyWhatTheCurrentVersionDoesNotUse() {
    vault.given(file(api, created.id(1), null, "changed"));
    assertThat(vault.when(new SkillPurged(api)).events(ContentErased.class))
        .extracting(ContentErased::getHash)
        .containsExactly(
            Contents.hash("a".getBytes(UTF_8)), Purges.ofFieldsBefore(api, 2).getHash());
    assertThat(vault.when(new SkillPurged(api)).accepted().events()).isEmpty();
  }
}

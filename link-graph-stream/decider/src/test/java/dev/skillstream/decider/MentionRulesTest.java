package dev.skillstream.decider;

import static dev.skillstream.decider.Vault.file;
import static dev.skillstream.decider.Vault.mentioning;
import static dev.skillstream.decider.Vault.skill;
import static dev.skillstream.decider.Vault.update;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ResourceDeleted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.outcome.Problem;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.BrokenMention;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class MentionRulesTest {
  private final Vault vault = new Vault("team");
  private final String auth = vault.given(skill("auth", ""));

  @Test
  void theSameMentionTwiceIsTwoLinksAndRemovingOneRemovesOne() {
    Vault.Result created = vault.when(skill("api", mentioning(auth, auth)));
    assertThat(created.links()).containsExactly("+" + auth, "+" + auth);
    assertThat(vault.when(update(created.id(0)).setMarkdown(mentioning(auth)).build()).links())
        .containsExactly("-" + auth);
  }

  @Test
  void aTextWhoseMentionsDidNotChangeHasNoDelta() {
    String api = vault.given(skill("api", mentioning(auth)));
    assertThat(
            vault
                .when(update(api).setMarkdown("Now see " + mentioning(auth)).build())
                .events(LinkDelta.class))
        .isEmpty();
  }

  @Test
  void upperCaseAndLabelledMentionsAreStoredInTheOneForm() {
    assertThat(
            vault
                .when(
                    skill(
                        "api",
                        mentioning(auth).toUpperCase(Locale.ROOT) + " @[Auth](" + auth + ")"))
                .text())
        .isEqualTo(mentioning(auth, auth));
  }

  @Test
  void codeEscapesAndScriptsMakeNoLinkAndNoError() {
    assertThat(
            vault
                .when(
                    skill("api", "`[[skill:x]]` \\[[skill:y]] [[Note]]"),
                    file(null, null, "run.sh", "[[skill:z]] " + mentioning(auth)))
                .links())
        .isEmpty();
  }

  @Test
  void draftsResolveAgainstTheFilesAsTheCommandLeavesThem() {
    Vault.Result created =
        vault.when(
            skill("api", "[g]([[resource:new:a.md]]#top)"),
            file(null, null, "a.md", "[[resource:new:SKILL.md]]"));
    assertThat(created.links()).containsExactly("+" + created.id(1), "+" + created.id(0));
    vault
        .when(
            update(created.id(0)).setMarkdown("[[resource:new:a.md]]").build(),
            new ResourceDeleted(created.id(0), created.id(1)))
        .isRejected(ProblemCode.INVALID, "not found");
  }

  @Test
  void everyBadMentionIsReportedWithFileAndLine() {
    String elsewhere = new Vault("other").given(skill("far", ""));
    assertThat(
            vault
                .when(
                    skill("api", "\n[[skill:nope]]"),
                    file(null, null, "a.md", "\n\n" + mentioning(elsewhere)))
                .problems())
        .extracting(Problem::getFile, Problem::getLine)
        .containsExactly(tuple("SKILL.md", 2), tuple("a.md", 3));
  }

  @Test
  void cyclesAreAllowed() {
    String api = vault.given(skill("api", mentioning(auth)));
    assertThat(vault.when(update(auth).setMarkdown(mentioning(api, auth)).build()).links())
        .containsExactly("+" + api, "+" + auth);
  }

  @Test
  void deletingATargetBreaksItsMentionsAndRestoringItMendsThem() {
    String api = vault.given(skill("api", mentioning(auth, auth)));
    Vault.Result deleted = vault.when(new SkillDeleted(auth, null));
    assertThat(deleted.links()).containsExactly("-" + auth, "-" + auth);
    assertThat(deleted.events(BrokenMention.class))
        .extracting(broken -> broken.getSource().getId(), BrokenMention::getCount)
        .containsExactly(tuple(api, 2));
    assertThat(
            vault
                .when(SkillCreated.newBuilder(skill("auth", "")).setRestoreId(auth).build())
                .links())
        .containsExactly("+" + auth, "+" + auth);
  }

  @Test
  void aTextIsValidatedAgainOnlyWhenItChanges() {
    String api = vault.given(skill("api", mentioning(auth)));
    vault.given(new SkillDeleted(auth, null));
    assertThat(
            vault
                .when(update(api).setName("API").setMarkdown(mentioning(auth)).build())
                .events(SkillWritten.class))
        .hasSize(1);
    vault
        .when(update(api).setMarkdown("See " + mentioning(auth)).build())
        .isRejected(ProblemCode.INVALID, "not found");
  }

  @Test
  void tooManyMentionsAreRefusedWithTheFigure() {
    vault
        .when(skill("api", mentioning(auth).repeat(10_001)))
        .isRejected(ProblemCode.TOO_LARGE, "10,001 mentions; the limit is 10,000");
  }

  @Test
  void aManualLinkSurvivesTextEditsAndGoesWithItsTarget() {
    String api = vault.given(skill("api", mentioning(auth)));
    vault.given(new ManualLinkAdded(api, auth, "depends_on", "why", null));
    assertThat(vault.when(update(api).setMarkdown("").build()).links()).containsExactly("-" + auth);
    assertThat(vault.when(new SkillDeleted(auth, null)).events(LinkDelta.class).get(0).getRemoved())
        .extracting(Link::getKind)
        .containsExactly("depends_on");
  }
}

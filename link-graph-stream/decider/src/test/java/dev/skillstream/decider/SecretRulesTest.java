package dev.skillstream.decider;

import static dev.skillstream.decider.Vault.file;
import static dev.skillstream.decider.Vault.skill;
import static dev.skillstream.decider.Vault.update;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.CommitNoted;
import dev.skillstream.command.LinkForwarded;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.PurgeExpected;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.VaultSettingSet;
import dev.skillstream.command.VersionsPurged;
import dev.skillstream.event.ContentErased;
import dev.skillstream.fact.VaultSettingChanged;
import dev.skillstream.outcome.Problem;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.screening.Screen;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Nodes;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SecretRulesTest {
  private static final String KEY = "pul-" + hashOf("key").substring(0, 40);
  private static final String OTHER = "pul-" + hashOf("other").substring(0, 40);
  private static final VaultSettingSet REFUSE = new VaultSettingSet("secrets", "refuse");

  private final Vault vault = new Vault("team");
  private final String api = vault.given(skill("api", "Clean"));

  @Test
  void onlyTheOwnerChangesASettingAndOnlyToAKnownValue() {
    String admin = Ids.derive("admin");
    vault.given(new MemberSet(admin, Role.ADMIN));
    vault.as(admin, REFUSE).isRejected(ProblemCode.FORBIDDEN, "Only the owner");
    vault
        .when(new VaultSettingSet("colour", "red"))
        .isRejected(ProblemCode.INVALID, "it has secrets");
    vault
        .when(new VaultSettingSet("secrets", "no"))
        .isRejected(ProblemCode.INVALID, "warn or refuse");
    assertThat(vault.when(REFUSE).facts(VaultSettingChanged.class))
        .containsExactly(new VaultSettingChanged("secrets", "refuse"));
    assertThat(vault.when(REFUSE).accepted().events()).isEmpty();
  }

  @Test
  void byDefaultASecretIsStoredWithAWarning() {
    Vault.Result result = vault.when(skill("pay", ""), file(null, null, "run.sh", "a\nKEY=" + KEY));
    assertThat(result.accepted().warnings())
        .singleElement()
        .satisfies(
            warning -> {
              assertThat(List.of(warning.getCode(), warning.getSkillId()))
                  .containsExactly("secret", result.id(0));
              assertThat(warning.getMessage())
                  .startsWith("run.sh:2: the text of pay holds a secret (Pulumi token)")
                  .doesNotContain(KEY);
            });
  }

  @Test
  void aRefusalNamesEachPlaceAndRepeatsNothing() {
    vault.given(REFUSE);
    String other = vault.given(skill("other", ""));
    String hash = "a".repeat(40);
    Map.<String, Object>of(
            "slug",
            skill(KEY, ""),
            "name",
            update(api).setName(KEY).build(),
            "description",
            update(api)
                .setDescription(KEY)
                .setHeader("---\ndescription: " + KEY + "\n---\n")
                .build(),
            "frontmatter",
            update(api).setFrontmatter("{\"a\": \"\\u0070" + KEY.substring(1) + "\"}").build(),
            "metadata",
            update(api).setMetadata("{\"" + KEY + "\": 1}").build(),
            "markdown",
            update(api).setMarkdown(KEY).build(),
            "path",
            file(api, null, KEY + ".txt", ""),
            "note",
            new ManualLinkAdded(api, other, "related", KEY, null),
            "sourceUrl",
            update(api).setSourceUrl("https://" + KEY + "@host/").build(),
            "subject",
            new CommitNoted(hash, hash, "", hash, "a", Instant.EPOCH, KEY, List.of(), true, null))
        .forEach(
            (field, change) -> {
              List<Problem> problems = vault.when(change).problems();
              assertThat(problems).extracting(Problem::getField).containsExactly(field);
              assertThat(problems.toString())
                  .contains("INVALID", "secret: ")
                  .doesNotContain(KEY.substring(4));
            });
    assertThat(vault.when(file(api, null, "../" + KEY, "")).problems().toString())
        .contains("[withheld]")
        .doesNotContain(KEY);
  }

  @Test
  void aLinkIntoAnotherVaultIsJudgedWhereItIsStored() {
    vault.given(REFUSE);
    String elsewhere = Ids.derive("elsewhere");
    assertThat(
            vault
                .when(new ManualLinkAdded(Ids.derive("source"), api, "related", KEY, elsewhere))
                .accepted()
                .followUp())
        .isNotNull();
    vault
        .forwarded(
            Vault.OWNER,
            new LinkForwarded(api, Nodes.skill(elsewhere, Ids.derive("target")), "related", KEY))
        .isRejected(ProblemCode.INVALID, "secret: the note");
  }

  @Test
  void anOldFindingBlocksOnlyAnEditOfTheFileThatHoldsIt() {
    vault.given(update(api).setMarkdown(KEY).setDescription(OTHER).build());
    vault.given(REFUSE);
    assertThat(
            vault
                .when(
                    update(api).setMarkdown(KEY).setDescription("Use " + OTHER).build(),
                    file(api, null, "a.txt", "Clean"))
                .accepted()
                .warnings())
        .isEmpty();
    vault
        .when(update(api).setMarkdown("Use " + KEY).build())
        .isRejected(ProblemCode.INVALID, "the text of api");
    vault.when(file(api, null, "b.txt", OTHER)).isRejected(ProblemCode.INVALID, "the text of api");
  }

  @Test
  void anAllowanceCoversOneFindingInOneSkillFromTheCommandThatBringsIt() {
    vault.given(REFUSE);
    String allowing =
        "{\"metadata\": {\"allow-findings\": \"" + Screen.scan(KEY).get(0).fingerprint() + "\"}}";
    String pay =
        vault.given(
            SkillCreated.newBuilder(skill("pay", KEY)).setFrontmatter(allowing).build(),
            file(null, null, "a.txt", KEY));
    vault.given(file(pay, null, "b.txt", "Again " + KEY));
    vault.when(file(pay, null, "c.txt", OTHER)).isRejected(ProblemCode.INVALID, "secret");
    vault.when(file(api, null, "a.txt", KEY)).isRejected(ProblemCode.INVALID, "secret");
    vault.given(file(api, null, "a.txt", KEY), update(api).setFrontmatter(allowing).build());
    vault
        .when(update(api).setFrontmatter("{}").setMarkdown("New " + KEY).build())
        .isRejected(ProblemCode.INVALID, "secret");
  }

  @Test
  void aPurgeOfVersionsNeverTouchesThePresentAndWinsOverWhatWasReadBeforeIt() {
    vault.given(update(api).setMarkdown("Leak").build());
    vault.given(update(api).setMarkdown("Mended").build());
    List<String> leak = List.of(hashOf("Leak"));
    vault
        .when(new VersionsPurged(api, 2, 1, "2", leak))
        .isRejected(ProblemCode.STALE_VERSION, "at version 3");
    vault
        .when(new VersionsPurged(api, 3, 1, "2-3", leak))
        .isRejected(ProblemCode.INVALID, "is the present one");
    vault
        .when(new VersionsPurged(api, 3, 1, "4", leak))
        .isRejected(ProblemCode.INVALID, "no version 4");
    vault
        .when(new VersionsPurged(api, 3, 1, "2-1", leak))
        .isRejected(ProblemCode.INVALID, "such as");
    vault
        .when(new VersionsPurged(api, 3, 1, "2", List.of(hashOf("Mended"))))
        .isRejected(ProblemCode.INVALID, "present version holds");

    assertThat(vault.when(new VersionsPurged(api, 3, 1, "2", leak)).events(ContentErased.class))
        .hasSize(2)
        .first()
        .isEqualTo(new ContentErased(api, leak.get(0), 1));
    vault.when(new PurgeExpected(api, 1)).isRejected(ProblemCode.CONFLICT, "was purged");
    vault
        .when(new VersionsPurged(api, 3, 1, "1", List.of()))
        .isRejected(ProblemCode.CONFLICT, "another purge");
    assertThat(vault.when(new VersionsPurged(api, 3, 2, "2", leak)).accepted().events()).isEmpty();
  }

  private static String hashOf(String text) {
    return Contents.hash(text.getBytes(UTF_8));
  }
}

package dev.skillstream.named;

import static dev.skillstream.index.ProjectedVault.newText;
import static dev.skillstream.index.ProjectedVault.skill;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillstream.command.SkillPurged;
import dev.skillstream.index.ProjectedVault;
import dev.skillstream.query.Moment;
import dev.skillstream.query.Tables;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the old texts answer, what the history answers, and which of the two a vault gets. */
class PastReferencesTest {
  private static final int LARGEST_READ = 5_000;

  @AutoClose private final ProjectedVault vault;
  private final String login;
  private final String api;

  /** The skill login is also called auth, which is what the text of api calls it. */
  PastReferencesTest(@TempDir Path folder) {
    vault = new ProjectedVault(folder);
    List<String> ids =
        vault.accept(
            skill("login", "auth", ""),
            skill("api", "api", "Use the `auth` skill.\nUse the `missing` skill."));
    login = ids.get(0);
    api = ids.get(1);
    NameIndex.fill(vault.database());
  }

  @Test
  void aNameIsAsItWasSpelledInASmallVaultAndTheTargetsSlugInALargeOne() {
    Moment then = vault.now();
    vault.accept(newText(api, ""));
    vault.recordReferences();

    growTo(LARGEST_READ);
    assertThat(referencesAt(then)).containsExactly("5 auth");
    growTo(LARGEST_READ + 1);
    assertThat(referencesAt(then)).containsExactly("5 login");
  }

  @Test
  void aSmallVaultListsEveryPlaceAndALargeOneTwentyForEachTarget() {
    vault.accept(newText(api, "Use the `login` skill.\n".repeat(25)));
    vault.recordReferences();

    assertThat(referencesAt(vault.now())).hasSize(25);
    growTo(LARGEST_READ + 1);
    assertThat(referencesAt(vault.now())).hasSize(20);
  }

  @Test
  void aSmallVaultListsPlacesInTextOrderAndALargeOneByTarget() {
    vault.accept(
        skill("logs", "logs", ""),
        newText(api, "Use the `login` skill.\nUse the `logs` skill.\nUse the `login` skill."));
    vault.recordReferences();

    assertThat(referencesAt(vault.now())).containsExactly("5 login", "6 logs", "7 login");
    growTo(LARGEST_READ + 1);
    assertThat(referencesAt(vault.now())).hasSize(3).containsSequence("5 login", "7 login");
  }

  @Test
  void onlyASmallVaultAnswersWhileTheHistoryIsBehind() {
    assertThat(referencesAt(vault.now())).containsExactly("5 auth");

    growTo(LARGEST_READ + 1);
    assertThatThrownBy(() -> referencesAt(vault.now())).isInstanceOf(NamedQueries.Behind.class);
  }

  @Test
  void onlyTheHistoryKnowsTheReferencesOfAPurgedText() {
    Moment then = vault.now();
    vault.accept(newText(api, ""));
    vault.accept(new SkillPurged(api));

    assertThat(referencesAt(then)).isEmpty();
    vault.recordReferences();
    assertThat(referencesAt(then)).containsExactly("5 login");
  }

  /** The line and the name of each reference. */
  private List<String> referencesAt(Moment moment) {
    return vault
        .database()
        .read(
            sql -> {
              NamedQueries queries = new NamedQueries(new Tables(sql, moment));
              return queries.in(ProjectedVault.ID, NamedQueries.After.START, 100).stream()
                  .map(one -> one.line() + " " + one.name())
                  .toList();
            });
  }

  /** Adds rows for skills without a text, since deciding thousands of them would take seconds. */
  private void growTo(int size) {
    vault
        .database()
        .write(
            sql ->
                sql.update(
                    """
                    WITH RECURSIVE number (n) AS (
                      SELECT COUNT(*) + 1 FROM skill_version WHERE version = 1 UNION ALL SELECT n + 1 FROM number WHERE n < ?)
                    INSERT INTO skill_version
                    SELECT 'filler-' || n, 1, vault_id, sequence, time, actor, action, changed, 'filler-' || n, '', '',
                      markdown_hash, '{}', NULL, '{}', NULL, NULL, created_by, created_at
                    FROM number, skill_version WHERE skill_id = ?
                    """,
                    size,
                    login));
  }
}

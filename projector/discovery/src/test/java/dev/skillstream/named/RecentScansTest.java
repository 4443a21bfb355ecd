package dev.skillstream.named;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.index.ProjectedVault;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Name;
import dev.skillstream.naming.NamedTexts;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.query.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecentScansTest {
  @AutoClose private final ProjectedVault vault;
  private final RecentScans scans = new RecentScans();

  RecentScansTest(@TempDir Path folder) {
    vault = new ProjectedVault(folder);
  }

  @Test
  void aFileIsScannedAgainOnlyIfItOrThePathsAroundItHaveChanged() {
    String id = vault.accept(ProjectedVault.skill("a", "a", "")).get(0);
    String file = vault.accept(upsert(id, null, "b.md", "The `alpha` skill, and `c.sh`.")).get(0);
    Name first = found(id).get(0).name();

    vault.accept(ProjectedVault.newText(id, "The `two` skill."));
    assertThat(found(id)).hasSize(2).last().extracting(Candidate::name).isSameAs(first);

    vault.accept(upsert(id, null, "c.sh", ""));
    assertThat(found(id)).hasSize(3);

    vault.accept(upsert(id, file, "b.md", "Nothing."));
    assertThat(found(id)).hasSize(1);
  }

  @Test
  void aTextThatTheGraphStreamHasScannedIsNotScannedAgainUnlessItsHeaderDiffers() {
    String body = "The `alpha` skill.";
    String id = vault.accept(ProjectedVault.skill("a", "a", body)).get(0);
    SkillTexts texts = textsOf(id);
    RecentScans.Skill graph = scans.of(id, texts.named());
    String hash = texts.skill().markdownHash();

    Name shared =
        graph.in("SKILL.md", SkillTexts.headerOf(texts.skill()), hash, body).get(0).name();
    assertThat(found(id)).singleElement().extracting(Candidate::name).isSameAs(shared);

    assertThat(graph.in("SKILL.md", "", hash, body).get(0).name().line()).isOne();
    assertThat(found(id)).singleElement().extracting(Candidate::name).isEqualTo(shared);
    assertThat(graph.in("SKILL.md", SkillTexts.headerOf(texts.skill()), hash, ""))
        .as("once purged")
        .isEmpty();
  }

  @Test
  void theSkillThatWasScannedLongestAgoIsForgotten() {
    NamedTexts named = NamedTexts.of("", Set.of(), "a");
    Function<String, List<Guess>> scan =
        id -> scans.of(id, named).in("a.md", "", "hash", "The `alpha` skill.");
    List<Guess> forgotten = scan.apply("forgotten");
    List<Guess> kept = scan.apply("kept");
    for (int n = 0; n < 11_000; n++) {
      scan.apply("other-" + n);
      assertThat(scan.apply("kept")).isSameAs(kept);
    }
    assertThat(scan.apply("forgotten")).isEqualTo(forgotten).isNotSameAs(forgotten);
  }

  private List<Candidate> found(String id) {
    SkillTexts texts = textsOf(id);
    List<Candidate> found = Candidate.in(texts, scans);
    assertThat(found).isEqualTo(Candidate.in(texts));
    return found;
  }

  private SkillTexts textsOf(String id) {
    return vault
        .database()
        .read(
            sql -> {
              SkillQueries skills = new Tables(sql).skills();
              return SkillTexts.load(skills, skills.byId(id));
            });
  }

  private static ResourceUpserted upsert(String skillId, String id, String path, String text) {
    return new ResourceUpserted(
        skillId, id, path, null, text, null, id == null ? UpsertMode.CREATE : UpsertMode.UPSERT);
  }
}

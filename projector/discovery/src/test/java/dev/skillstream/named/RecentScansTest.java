package dev.skillstream.named;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.index.ProjectedVault;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Name;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.query.Tables;
import java.nio.file.Path;
import java.util.List;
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

  private List<Candidate> found(String id) {
    SkillTexts texts =
        vault
            .database()
            .read(
                sql -> {
                  SkillQueries skills = new Tables(sql).skills();
                  return SkillTexts.load(skills, skills.byId(id));
                });
    List<Candidate> found = scans.candidatesIn(texts);
    assertThat(found).isEqualTo(Candidate.in(texts));
    return found;
  }

  private static ResourceUpserted upsert(String skillId, String id, String path, String text) {
    return new ResourceUpserted(
        skillId, id, path, null, text, null, id == null ? UpsertMode.CREATE : UpsertMode.UPSERT);
  }
}

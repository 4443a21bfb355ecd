package dev.skillstream.transfer;

import static dev.skillstream.testbed.GitRepo.skill;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.GitRepo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A repository whose folder {@code skills} a new vault follows. */
abstract class MirrorFixture {
  final PersonalVault vault = new PersonalVault();

  @TempDir Path work;
  GitRepo repo;
  Path skills;

  @BeforeEach
  void startWithTwoSkills() throws IOException {
    repo = new GitRepo(work.resolve("repo"));
    skills = repo.root.resolve("skills");
    repo.commit(
        "Add two",
        "skills/alpha/SKILL.md",
        skill("alpha", "a", "See [b](../deep/beta/SKILL.md)."),
        "skills/deep/beta/SKILL.md",
        skill("beta", "b", ""),
        "skills/deep/beta/README",
        "Some notes\nof two lines\n");
    follow();
  }

  GitSummary.Result follow() throws IOException {
    GitSummary.Result result = vault.follow(skills, null);
    assertThat(result.commit()).isEqualTo(repo.git("rev-parse", "HEAD"));
    return result;
  }

  List<String> held() throws IOException {
    return follow().held().stream().map(GitSummary.Held::skill).toList();
  }

  void link(String path, String target) throws IOException {
    Files.deleteIfExists(repo.root.resolve(path));
    Files.createSymbolicLink(repo.root.resolve(path), Path.of(target));
  }
}

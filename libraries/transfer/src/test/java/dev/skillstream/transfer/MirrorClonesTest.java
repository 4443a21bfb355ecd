package dev.skillstream.transfer;

import static dev.skillstream.testbed.GitRepo.skill;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillstream.folder.FolderWalk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Clones that lack some of the history or of the files. */
class MirrorClonesTest extends MirrorFixture {
  private Path cloned(String... options) throws IOException {
    Path clone = work.resolve("clone-" + repo.commits.size());
    repo.git("config", "uploadpack.allowFilter", "true");
    repo.git("config", "uploadpack.allowAnySHA1InWant", "true");
    repo.git(
        Stream.of(List.of("clone", "--quiet"), List.of(options), List.of(repo.root.toUri(), clone))
            .flatMap(List::stream)
            .toArray());
    return clone;
  }

  private void edit(int times) throws IOException {
    for (int n = 0; n < times; n++) {
      repo.commit("Edit " + n, "skills/alpha/count.md", "Count " + n);
    }
  }

  private static long packsIn(Path clone) throws IOException {
    return FolderWalk.children(clone.resolve(".git/objects/pack")).stream()
        .filter(file -> file.toString().endsWith(".pack"))
        .count();
  }

  @ParameterizedTest
  @CsvSource({"blob:none, 1", "tree:0, 2"})
  void aPartialCloneFetchesWhatItLacksAtOnce(String filter, int fetches) throws IOException {
    edit(5);
    Path clone = cloned("--filter=" + filter);
    long before = packsIn(clone);
    assertThat(vault.follow(clone.resolve("skills"), null).commands()).isEqualTo(5);
    assertThat(packsIn(clone) - before).isEqualTo(fetches);
  }

  @Test
  void aRemoteThatCannotBeReachedIsNamedInGitsOwnWords() throws IOException {
    edit(2);
    Path clone = cloned("--filter=blob:none");
    Files.move(repo.root, work.resolve("gone"));
    assertThatThrownBy(() -> vault.follow(clone.resolve("skills"), null))
        .hasMessageContaining("does not appear to be a git repository");
  }

  @Test
  void aShallowHistoryIsNotTakenForAForcePush() throws IOException {
    Path clone = cloned("--filter=blob:none", "--depth=1");
    vault.follow(clone.resolve("skills"), null);
    edit(3);
    repo.git("-C", clone, "fetch", "--quiet", "--depth=2");
    repo.git("-C", clone, "reset", "--quiet", "--hard", "origin/main");
    assertThat(vault.follow(clone.resolve("skills"), null).commands()).isEqualTo(2);
    assertThat(vault.notes.text()).contains("shallow").doesNotContain("force-push");
  }

  @Test
  void aForcePushInAShallowCloneDoesNotReplayWhatWasImported() throws IOException {
    edit(2);
    repo.commit("Add one", "skills/gamma/SKILL.md", skill("gamma", "g", ""));
    follow();
    repo.git("commit", "--quiet", "--amend", "--message", "Reworded");
    assertThat(vault.follow(cloned("--depth=3").resolve("skills"), null).skills()).isEmpty();
    assertThat(vault.notes.text()).contains("force-push");
  }

  @Test
  void anEditThatGitHasTakenStaysTakenFromOneShallowCloneToTheNext() throws IOException {
    vault.edit("beta", text -> text + "From the store.\n");
    vault.exportEdits(skills);
    repo.commit("Take the edit");
    vault.follow(cloned("--depth=1").resolve("skills"), null);
    repo.commit("Reword it", "skills/deep/beta/SKILL.md", skill("beta", "b", "Better."));
    assertThat(vault.follow(cloned("--depth=1").resolve("skills"), null).held()).isEmpty();
    assertThat(vault.textOf("beta")).contains("Better.");
  }

  @Test
  void aCollectionThatHasMovedIsKnownWithoutTheHistory() throws IOException {
    repo.git("mv", "skills", "library");
    repo.git("rm", "-rf", "library/alpha");
    repo.commit("Move");
    vault.follow(cloned("--depth=1").resolve("library"), null);
    assertThat(vault.slugs()).containsExactly("beta");
    assertThat(vault.get("beta").version()).isOne();
  }
}

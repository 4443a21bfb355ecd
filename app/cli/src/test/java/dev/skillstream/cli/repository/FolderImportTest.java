package dev.skillstream.cli.repository;

import static dev.skillstream.testbed.Folders.page;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that read a folder: what they print, and how they work together. */
class FolderImportTest {
  private final CliUser me = CliServer.SQLITE.newUser();
  @TempDir Path work;

  private Path collection(String name, Object... files) throws IOException {
    return Folders.write(work.resolve(name), files);
  }

  private String text(String skill) {
    return me.http().get("/skills/" + skill).path("originalMarkdown").asText();
  }

  private List<String> files(String skill) {
    return Person.texts(me.http().get("/skills/" + skill).path("resources"), "/path");
  }

  @Test
  void anImportPrintsItsCountsAndNotesAndFailsIfASkillDid() throws IOException {
    Path root =
        collection(
            "c",
            "a/SKILL.md",
            page("a", ""),
            "a/.env.local",
            "KEY=1",
            ".worktrees/b/a/SKILL.md",
            page("a", "Branch."),
            "b/SKILL.md",
            page("b", ""));
    CliUser.Run first = me.cli("import", root, "--prune").ok();
    assertThat(first.out()).endsWith("2 created\n");
    assertThat(first.err()).contains(".env.local: skipped", ".worktrees: skipped");
    me.cli("export", work.resolve("out")).ok();
    assertThat(me.cli("import", work.resolve("out")).ok().out()).isEqualTo("2 unchanged\n");
    Files.createSymbolicLink(root.resolve("gone"), work.resolve("away"));
    assertThat(me.cli("import", root, "--prune").ok().err()).contains("nothing was pruned");

    assertThat(me.cli("import", collection("w", "SKILL.md", page("pdf工具", ""))).ok().out())
        .isEqualTo("1 created\n");
    me.skill("c", "old", "name", "c++");
    assertThat(me.cli("import", collection("x", "SKILL.md", page("c++", "new"))).ok().out())
        .isEqualTo("1 updated\n");
    me.cli("import", collection("y", "SKILL.md", page("c", "other")))
        .failsWith(1, "is another skill");
  }

  @Test
  void anExportOfAMentionWithNoLinkAroundItImportsUnchanged() throws IOException {
    me.cli(
            "create",
            "--from",
            collection(
                "r", "SKILL.md", page("r", "Read [[resource:new:n.md]] first."), "n.md", "n"))
        .ok();
    me.cli("export", work.resolve("out")).ok();
    assertThat(me.cli("import", work.resolve("out")).ok().out()).isEqualTo("1 unchanged\n");
    assertThat(me.linkTargets("r")).hasSize(1);
  }

  @Test
  void aPathInBackticksInsideABlockOfHtmlIsExportedAsItWasWritten() throws IOException {
    String page = page("a", "<routing>\nRead `references/n.md` first.\n</routing>\n");
    me.cli("import", collection("a", "SKILL.md", page, "references/n.md", "n")).ok();
    me.cli("export", work.resolve("out")).ok();
    assertThat(work.resolve("out/a/SKILL.md")).hasContent(page);
  }

  @Test
  void updatingFromAnImportedFolderKeepsItsLinks() throws IOException {
    String body = "See [b](../b/SKILL.md) and [n](n.md).";
    me.cli(
            "import",
            collection(
                "c", "a/SKILL.md", page("a", body), "a/n.md", "n", "b/SKILL.md", page("b", "")))
        .ok();
    List<String> before = me.linkTargets("a");
    me.cli("update", "a", "--from", collection("c/a", "SKILL.md", page("a", body + " More."))).ok();
    assertThat(text("a")).endsWith("More.");
    assertThat(me.linkTargets("a")).hasSize(2).containsExactlyInAnyOrderElementsOf(before);
  }

  @Test
  void anUneditedCloneDeletesNoFileThatAFolderCannotShow() {
    List<String> hidden = List.of(".env", ".skillstream.json", "scripts/node_modules/x.js");
    me.skill(
        "a",
        "",
        "resources",
        hidden.stream().map(path -> Http.object("path", path, "content", "x")).toList());
    me.cli("clone", "a", "--to", work.resolve("a")).ok();
    assertThat(me.cli("update", "a", "--from", work.resolve("a"), "--lenient").ok().out())
        .startsWith("unchanged");
    assertThat(files("a")).containsExactlyInAnyOrderElementsOf(hidden);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          a    | About it        | [x](references/gone.md) | n.md   | names no file
          a    | About it        | [[n.md#top]]            | n.md   | stays text
          a--b | About it        | Body                    | n.md   | specification refuse this name
          a    | About it        | Body                    | aux.md | Windows cannot hold
          a    | Post to #tea it | Body                    | n.md   | #
          """)
  void aNewFindingIsANoteThatFailsOnlyUnderStrict(
      String name, String description, String body, String file, String words) throws IOException {
    Path skill =
        collection(name, "SKILL.md", page(name, body).replace("About it", description), file, "");
    assertThat(me.cli("validate", skill).ok().err()).contains("note: ", words);
    me.cli("validate", skill, "--strict").failsWith(1, words);
    me.cli("create", "--from", skill).ok();
  }

  @Test
  void validateRefusesWhatTheServerWouldAndNamesAnUnseenCharacter() throws IOException {
    me.cli(
            "validate",
            collection("twin", "SKILL.md", page("twin", ""), "Notes.md", "", "notes.md", ""))
        .failsWith(1, "otes.md");
    me.cli("validate", collection("n", "SKILL.md", "---\nname:\u00a0n\ndescription: Test\n---\n"))
        .failsWith(1, "SKILL.md:2");
  }
}

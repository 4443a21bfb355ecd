package dev.skillstream.cli.agents;

import static dev.skillstream.testbed.Person.mention;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code install} in the states that real projects are in. */
class ProjectTest {
  private final CliUser me = CliServer.SQLITE.newUser();
  private final String base = me.skill("base", "One\n");

  @TempDir Path project;
  private Path skills;
  private Path lock;

  @BeforeEach
  void installOne() {
    me.skill("root", mention(base));
    skills = project.resolve(".claude/skills");
    lock = project.resolve("skillstream.lock");
    install("root", "--agent", "claude").ok();
  }

  private CliUser.Run install(Object... arguments) {
    return me.cli(
        Stream.concat(Stream.of("install", "--project", project), Stream.of(arguments)).toArray());
  }

  private Map<Path, Object> stamps() throws IOException {
    Map<Path, Object> stamps = new TreeMap<>();
    try (Stream<Path> all = Files.walk(project)) {
      for (Path path : all.toList()) {
        stamps.put(
            path, Files.readAttributes(path, "unix:ino,mode,ctime", LinkOption.NOFOLLOW_LINKS));
      }
    }
    return stamps;
  }

  @Test
  void withNothingToDoItWritesNothingAndNeedsNoServer() throws IOException {
    Files.createSymbolicLink(skills.resolve("base/loop"), project);
    Map<Path, Object> before = stamps();
    CliUser offline =
        new CliUser("", me.name(), new Http("http://127.0.0.1:" + Child.freePort(), "none"));
    offline.cli("install", "--project", project).ok();
    offline.cli("install", "--project", project, "--check").ok();
    install("--update").ok();
    assertThat(stamps()).isEqualTo(before);
  }

  @Test
  void anUpdateLeavesAUsersLinkALink(@TempDir Path keys) throws IOException {
    Files.createSymbolicLink(skills.resolve("base/keys"), Folders.write(keys, "key", "secret"));
    me.update(base, "skillMarkdown", "Two");
    install("--update").ok();
    assertThat(skills.resolve("base/keys")).isSymbolicLink();
  }

  @Test
  void whatAKilledInstallOf020LeftIsRemovedAndTheUsersFileNamed() throws IOException {
    Path area = Files.createDirectory(skills.resolve(".skillstream-123"));
    Files.move(Folders.write(skills.resolve("base"), "mine.txt", "Mine"), area.resolve("base.old"));
    assertThat(install().ok().err()).contains("mine.txt");
    assertThat(Folders.read(skills).keySet())
        .containsExactly(".skillstream-123/base.old/mine.txt", "base/SKILL.md", "root/SKILL.md");
  }

  @Test
  void anEarlierLockTakesAwayWhatALaterOneBrought() throws IOException {
    String earlier = Files.readString(lock);
    install(me.skill("later", ""), "--agent", "claude,codex").ok();
    Folders.write(skills, "later/mine.txt", "Mine");
    Files.writeString(lock, earlier);
    assertThat(install("--check").exitCode()).isOne();
    assertThat(install().ok().err()).contains("mine.txt");
    assertThat(Folders.read(project).keySet())
        .filteredOn(path -> path.contains("later"))
        .containsExactly(".claude/skills/later/mine.txt");
    install("--check").ok();
  }

  @Test
  void aDeletedSkillIsNamedAndTheOthersMoveOn() {
    install(me.skill("doomed", "")).ok();
    me.delete("doomed");
    me.update(base, "skillMarkdown", "Two");
    install("--update").failsWith(1, "personal/doomed stays at its pinned version: it was deleted");
    assertThat(skills.resolve("base/SKILL.md")).content().contains("Two");
    assertThat(skills.resolve("doomed/SKILL.md")).exists();
  }

  @Test
  void anEditIsKeptAndReported() throws IOException {
    Files.writeString(skills.resolve("base/SKILL.md"), "More", StandardOpenOption.APPEND);
    assertThat(install().ok().out()).containsPattern("edited +base +v1 +SKILL.md");
    assertThat(install("--check").exitCode()).isOne();
    install("--force").ok();
    install("--check").ok();
  }

  @Test
  void anAgentGetsAndLosesOnlyWhatIsNamed() {
    Path codex = project.resolve(".agents/skills");
    install(me.skill("solo", ""), "--agent", "codex").ok();
    assertThat(codex.toFile().list()).containsExactly("solo");
    assertThat(skills.resolve("solo")).doesNotExist();
    install("root", "--agent", "codex").ok();
    install("--remove", "root", "--agent", "claude").ok();
    install().ok();
    assertThat(skills).isEmptyDirectory();
    assertThat(codex.toFile().list()).containsExactlyInAnyOrder("solo", "root", "base");
  }

  @Test
  void whatAScriptLeftBehindIsNoObstacle() throws IOException {
    Folders.write(skills, "root/__pycache__/a.pyc", "");
    install("--remove", "root").ok();
    install("root").ok();
  }

  @Test
  void aCheckoutWithWindowsLineEndsIsNoEdit() throws IOException {
    for (Path file :
        List.of(lock, skills.resolve("base/SKILL.md"), skills.resolve("base/.skillstream.json"))) {
      Files.writeString(file, Files.readString(file).replace("\n", "\r\n"));
    }
    Map<Path, Object> before = stamps();
    install().ok();
    assertThat(stamps()).isEqualTo(before);
    me.update(base, "skillMarkdown", "Two");
    install("--update").ok();
    assertThat(lock).content().contains("\r\n");
  }

  @Test
  void aNameThatWouldMeanAnotherVaultsSkillGetsAWarning() {
    String team = me.newVault();
    me.skill("base", "Team", "vaultId", team);
    assertThat(
            install(me.skill("release", "Then use the `base` skill.", "vaultId", team)).ok().err())
        .contains("names base, which in this project is another skill, personal/base");
  }

  @Test
  void aVersionCanBePinnedAndADryRunSaysWhatWouldMove() throws IOException {
    me.update(base, "skillMarkdown", "Two");
    me.update(base, "skillMarkdown", "Three");
    install("base@2").ok();
    assertThat(skills.resolve("base/SKILL.md")).content().contains("Two");
    Map<Path, Object> before = stamps();
    assertThat(install("--update", "--dry-run").ok().out())
        .containsPattern("to update +base +v2 -> v3");
    assertThat(stamps()).isEqualTo(before);
    install("base@9").failsWith(1, "Version 9 not found");
  }

  @Test
  void namedSkillsComeOneStepDeepAndStay() {
    me.skill("far-away", "");
    me.skill("near-by", "See the `far-away` skill.");
    install(me.skill("naming", "See the `near-by` skill."), "--with-named").ok();
    install("--update").ok();
    assertThat(skills.toFile().list())
        .containsExactlyInAnyOrder("root", "base", "naming", "near-by");
    install("--remove", "naming").ok();
    assertThat(skills.resolve("near-by")).doesNotExist();
  }

  @Test
  void aPinFollowsARenameAndSoDoTheLinksToIt() {
    me.update(base, "slug", "ground");
    install("--update", "base").ok();
    assertThat(skills.toFile().list()).containsExactlyInAnyOrder("root", "ground");
    assertThat(skills.resolve("root/SKILL.md")).content().contains("../ground/SKILL.md");
    install("--check").ok();
  }

  @Test
  void aProjectInTheHomeFolderLeavesGlobalSkillsAlone() {
    Path home = me.home();
    me.cli("install", "--global", "base", "--agent", "claude").ok();
    me.cli("install", "--project", home, me.skill("local", ""), "--agent", "claude").ok();
    me.cli("install", "--global").ok();
    assertThat(home.resolve(".claude/skills").toFile().list())
        .containsExactlyInAnyOrder("base", "local");
  }
}

package dev.skillstream.system;

import static dev.skillstream.testbed.Person.mention;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliUser;
import dev.skillstream.json.Json;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Installs that are processes of their own: several at once, and one on a full disk. */
class InstallProcessTest {
  private final CliUser me = Backend.SQLITE.newUser();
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

  private Child launch(String before, String arguments) throws IOException {
    Files.createDirectories(me.home());
    return new Child(
        List.of(
            "bash",
            "-c",
            before + "; cd \"$1\"; exec \"$0\" " + arguments,
            Served.installed().resolve("skillstream").toString(),
            project.toString()),
        me.environment(),
        Workspace.WORK.resolve(Person.unique("output")));
  }

  @Test
  void syncFinishesAFileThatItCouldNotWriteAndComesBackToAUsersFolder() throws Exception {
    me.update(base, "skillMarkdown", "x".repeat(200_000));
    assertThat(launch("ulimit -f 100", "sync --to s").awaitExit()).isOne();
    Path synced = project.resolve("s");
    me.cli("sync", "--to", synced).ok();
    assertThat(Files.size(synced.resolve("base/SKILL.md"))).isGreaterThan(200_000);
    Folders.write(synced, "base/mine.txt", "Mine");
    me.delete(base);
    me.cli("sync", "--to", synced).ok();
    me.cli("restore", base).ok();
    me.cli("sync", "--to", synced).ok();
    assertThat(Folders.read(synced)).containsKeys("base/SKILL.md", "base/mine.txt");
  }

  @Test
  void eightInstallsAtOnceAllReachTheLock() throws Exception {
    List<Child> runs = new ArrayList<>();
    IntStream.range(0, 8).forEach(n -> me.skill("one-" + n, ""));
    for (int n = 0; n < 8; n++) {
      runs.add(launch("true", "install one-" + n));
    }
    for (Child run : runs) {
      assertThat(run.awaitExit()).as(run.output()).isZero();
    }
    assertThat(Json.parse(Files.readString(lock)).path("skills")).hasSize(10);
    install("--check").ok();
  }

  @Test
  void aFullDiskLeavesTheLockWhole() throws Exception {
    install(
            Stream.concat(
                    Stream.of("root"),
                    IntStream.range(0, 8).mapToObj(n -> me.skill("one-" + n, "")))
                .toArray())
        .ok();
    me.skill("more", "");
    String before = Files.readString(lock);
    assertThat(launch("ulimit -f 1", "install more").awaitExit()).isOne();
    assertThat(lock).hasContent(before);
    install("--check").ok();
  }
}

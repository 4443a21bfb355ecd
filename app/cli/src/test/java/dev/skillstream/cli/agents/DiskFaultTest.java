package dev.skillstream.cli.agents;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.folder.Manifest;
import dev.skillstream.install.Installer;
import dev.skillstream.install.Lock;
import dev.skillstream.install.Project;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Credentials;
import dev.skillstream.remote.RemoteStore;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Person;
import dev.skillstream.transfer.Sync;
import dev.skillstream.transfer.Tally;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fails each write of a run in turn. The next run must end as if nothing had happened. */
class DiskFaultTest {
  private static final Terminal QUIET =
      new Terminal(
          Map.of(),
          InputStream.nullInputStream(),
          new PrintStream(OutputStream.nullOutputStream()),
          new PrintStream(OutputStream.nullOutputStream()),
          false);

  private final CliUser me = CliServer.SQLITE.newUser();
  private final RemoteStore store =
      new RemoteStore(new Api(new Credentials(me.http().url(), me.http().token())));
  private final JsonNode base =
      me.create(
          "base",
          "One",
          "resources",
          List.of(
              object("path", "a", "content", "A file"),
              object("path", "b/c", "content", "In a folder"),
              object("path", "go.sh", "content", "true", "metadata", object("executable", true))));
  private final String old = me.skill("old", "Will go");
  private final String root =
      me.skill("root", Person.mention(base.path("id").asText()) + " " + Person.mention(old));

  @TempDir Path work;

  private interface Run {
    void in(Path folder) throws IOException;
  }

  private void install(Path folder, Installer.Request request) throws IOException {
    Installer.run(
        store,
        QUIET,
        new Project(
            folder.resolve(Lock.FILE),
            Map.of("claude", folder.resolve("skills")),
            folder.resolve("none"),
            List.of()),
        new Installer.Options(List.of(), false, false),
        request);
  }

  private void installRoot(Path folder) throws IOException {
    install(folder, (resolver, lock) -> resolver.add(root, null, List.of("claude"), false));
  }

  private void sync(Path folder) throws IOException {
    Tally tally =
        new Sync(
                store,
                QUIET,
                new Sync.Destination(folder.resolve("skills"), true, List.of()),
                false,
                Manifest.SYNC + "test")
            .run(store.list("personal", null));
    if (tally.hasFailures() || tally.summary().contains("edited")) {
      throw new IOException(tally.result().toString());
    }
  }

  /** A file becomes a folder and a folder a file, one skill goes, one is renamed and one comes. */
  private void moveOn(Path folder) throws IOException {
    Folders.write(folder, "skills/base/mine.txt", "Mine", "skills/old/notes/mine.txt", "Mine too");
    me.update(
        "base",
        "skillMarkdown",
        "Two",
        "resources",
        List.of(
            object("id", base.at("/resources/0/id"), "path", "a/x"),
            object("id", base.at("/resources/1/id"), "path", "b")));
    me.update(
        root,
        "slug",
        "top",
        "skillMarkdown",
        Person.mention(base.path("id").asText()) + " " + Person.mention(me.skill("new", "")));
    me.delete(old);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anInstall(boolean killed) throws Exception {
    failEachWrite(
        Folders.write(work.resolve("start"), "skills/own/SKILL.md", "Mine"),
        killed,
        this::installRoot);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anUpdate(boolean killed) throws Exception {
    installRoot(work.resolve("start"));
    moveOn(work.resolve("start"));
    failEachWrite(
        work.resolve("start"),
        killed,
        folder -> install(folder, (resolver, lock) -> resolver.update(List.of())));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSync(boolean killed) throws Exception {
    sync(work.resolve("start"));
    moveOn(work.resolve("start"));
    failEachWrite(work.resolve("start"), killed, this::sync);
  }

  private void failEachWrite(Path start, boolean killed, Run run) throws Exception {
    Path clean = copy(start, "clean");
    run.in(clean);
    Map<String, String> expected = Folders.read(clean);
    assertThat(expected)
        .containsAllEntriesOf(
            Folders.read(start).entrySet().stream()
                .filter(file -> file.getValue().contains("Mine"))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    for (int call = 0; ; call++) {
      Path folder = copy(start, "call-" + call);
      FailingDisk disk = new FailingDisk(call, killed);
      Throwable failure = catchThrowable(() -> run.in(disk.wrap(folder)));
      if (!disk.hasFailed()) {
        assertThat(failure).isNull();
        assertThat(call).isGreaterThan(40);
        return;
      }
      run.in(folder);
      assertThat(Folders.read(folder))
          .as("after call %d failed with %s", call, failure)
          .isEqualTo(expected);
    }
  }

  private Path copy(Path from, String name) throws IOException {
    Path to = work.resolve(name);
    try (Stream<Path> all = Files.walk(from)) {
      for (Path path : all.toList()) {
        Files.copy(path, to.resolve(from.relativize(path)), StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
    return to;
  }
}

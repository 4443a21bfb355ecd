package dev.skillstream.system;

import static dev.skillstream.testbed.Folders.page;
import static dev.skillstream.testbed.Folders.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.topology.StoreTopics;
import dev.skillstream.wire.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Through the real launcher, from another folder. */
class LauncherTest {
  private final CliUser me = Backend.SQLITE.newUser();
  @TempDir Path work;

  @Test
  void creatingANewSkill() throws Exception {
    List<String> files =
        List.of(
            "references/setup.md",
            "references/auth-flow.md",
            "references/error-handling.md",
            "scripts/generate-client.ts");
    Path skill =
        write(
            work.resolve("api-client"),
            "SKILL.md",
            page(
                "api-client",
                files.stream()
                    .map(path -> "See [[resource:new:" + path + "]].\n")
                    .collect(Collectors.joining())));
    for (String path : files) {
      write(skill, path, "text");
    }
    assertThat(launch(Map.of("SKILLSTREAM_JAVA_OPTS", "-Xlog:class+load"), "validate", skill))
        .contains("validation passed", "dev.skillstream.folder")
        .doesNotContain("org.apache.kafka");
    launch(Map.of(), "create", "--from", skill);
    assertThat(me.linkTargets("api-client")).hasSize(4);
  }

  @Test
  void importingFromARepository() throws Exception {
    Path repository =
        write(
            work.resolve("skill-repo"),
            "SKILL.md",
            page("skill-repo", "[Guide](references/指南.md), scripts/run.sh"),
            "references/指南.md",
            "",
            "scripts/run.sh",
            "",
            ".git/HEAD",
            "");
    Map<String, String> plainLocale = Map.of("LC_ALL", "C");
    launch(plainLocale, "rewrite-links", repository);
    launch(plainLocale, "validate", repository);
    launch(plainLocale, "create", "--from", repository);
    assertThat(
            Person.texts(me.http().get("/skills/skill-repo/links").path("items"), "/target/path"))
        .containsExactlyInAnyOrder("references/指南.md", "scripts/run.sh");
  }

  @Test
  void updatingWithNewResources() throws Exception {
    me.skill(
        "my-skill",
        "[[resource:new:references/old.md]]",
        "resources",
        List.of(Http.object("path", "references/old.md", "content", "")));
    Path clone = work.resolve("my-skill");
    launch(Map.of(), "clone", "my-skill", "--to", clone);
    write(clone, "references/new-guide.md", "# New Guide\n");
    Files.writeString(
        clone.resolve("SKILL.md"),
        "\n## New Section\n\nSee [[resource:new:references/new-guide.md]]",
        StandardOpenOption.APPEND);
    launch(Map.of(), "validate", clone);
    launch(Map.of(), "update", "my-skill", "--from", clone);
    assertThat(me.linkTargets("my-skill")).hasSize(2);
  }

  @Test
  void followAndWatchKeepUpWithChanges() throws Exception {
    try (Child follow = start(Map.of(), "links", "--follow");
        Child watch = start(Map.of(), "sync", "--watch", "--to", work.resolve("synced"))) {
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> follow.output().contains("Following") && watch.output().contains("installed"));
      String auth = me.skill("auth", "");
      String api = me.skill("api", Person.mention(auth));
      await()
          .until(
              () ->
                  follow.output().contains("+ skill:" + api + " -> skill:" + auth)
                      && Files.exists(work.resolve("synced/api/SKILL.md")));
    }
  }

  @Test
  void aBusyPortOrADataFolderInUseGetsOneSentence() throws Exception {
    Served running = Backend.SQLITE.served();
    Child folder = start(Map.of(), "serve", "--data", running.data());
    Child port = start(Map.of(), "serve", "--data", work.resolve("data"), "--port", running.port());
    assertThat(List.of(folder.awaitExit(), port.awaitExit())).containsOnly(1);
    assertThat(folder.output()).hasLineCount(1).contains("is in use by another server");
    assertThat(port.output()).hasLineCount(1).contains("port " + running.port() + " is in use");
  }

  @Test
  void topicsThatWouldLoseOrMisplaceDataAreRefused() throws Exception {
    Cluster shared = Backend.SQLITE.cluster();
    assertThat(StoreTopics.ensure(shared, 6))
        .allMatch(fault -> fault.contains("4 partitions, not 6"))
        .isNotEmpty();
    try (Admin admin = shared.admin()) {
      admin.createTopics(List.of(new NewTopic("short.link-deltas", 1, (short) 1))).all().get();
    }
    Child serve =
        start(
            Map.of("SKILLSTREAM_TOPIC_PREFIX", "short.", "SKILLSTREAM_ROLE", "stream"),
            "serve",
            "--data",
            work,
            "--port",
            Child.freePort(),
            "--partitions",
            1,
            "--bootstrap-servers",
            Backend.SQLITE.served().kafka());
    assertThat(serve.awaitExit()).isEqualTo(1);
    assertThat(serve.output())
        .contains("short.link-deltas has retention.ms=604800000 and would lose records");
  }

  private String launch(Map<String, String> environment, Object... arguments) throws Exception {
    Child child = start(environment, arguments);
    assertThat(child.awaitExit()).as(child.output()).isZero();
    return child.output();
  }

  private Child start(Map<String, String> environment, Object... arguments) throws IOException {
    Map<String, String> all = new HashMap<>(me.environment());
    all.putAll(environment);
    return new Child(
        Stream.concat(Stream.of(Served.installed().resolve("skillstream")), Stream.of(arguments))
            .map(String::valueOf)
            .toList(),
        all,
        Files.createTempFile(work, "output", ".txt"));
  }
}

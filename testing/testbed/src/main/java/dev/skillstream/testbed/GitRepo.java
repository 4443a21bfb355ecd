package dev.skillstream.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A real repository, whose commits are a day apart from 1 March 2026 on. */
public final class GitRepo {
  public final Path root;
  public final List<String> commits = new ArrayList<>();

  public GitRepo(Path root) throws IOException {
    this.root = Files.createDirectories(root);
    git("init", "--quiet", "--initial-branch=main");
  }

  public String git(Object... arguments) throws IOException {
    ProcessBuilder git =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of(
                            "git",
                            "-c",
                            "user.name=Test Author",
                            "-c",
                            "user.email=author@example.com"),
                        Stream.of(arguments).map(String::valueOf))
                    .toList())
            .directory(root.toFile())
            .redirectErrorStream(true);
    git.environment()
        .put(
            "GIT_AUTHOR_DATE",
            Instant.parse("2026-03-01T12:00:00Z").plus(Duration.ofDays(commits.size())).toString());
    Process process = git.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.onExit().join().exitValue()).as(output).isZero();
    return output.strip();
  }

  /** Writes paths and their contents, and commits everything. */
  public String commit(String subject, Object... files) throws IOException {
    Folders.write(root, files);
    git("add", "--all");
    git("commit", "--quiet", "--allow-empty", "--message", subject);
    commits.add(git("rev-parse", "HEAD"));
    return commits.get(commits.size() - 1);
  }

  /** A SKILL.md whose text is its own, and long enough to be recognised after an edit. */
  public static String skill(String name, String topic, String more) {
    return Folders.page(
        name,
        IntStream.range(0, 8)
                .mapToObj(n -> "Step " + n + " of " + topic + ".\n")
                .collect(Collectors.joining())
            + more
            + "\n");
  }
}

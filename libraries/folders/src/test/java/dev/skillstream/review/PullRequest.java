package dev.skillstream.review;

import dev.skillstream.finding.Finding;
import dev.skillstream.git.GitIgnores;
import dev.skillstream.git.Repository;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.wire.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A real repository, whose work tree is reviewed against its last commit. */
final class PullRequest {
  final GitRepo repo;

  PullRequest(Path root) throws IOException {
    repo = new GitRepo(root);
  }

  /** A skill with a text of its own, whose line 13 and those after it are {@code more}. */
  PullRequest skill(String place, String more) throws IOException {
    return file(
        place + "/SKILL.md",
        GitRepo.skill(
            place.substring(place.lastIndexOf('/') + 1), "topic " + place.hashCode(), more));
  }

  PullRequest file(String path, Object content) throws IOException {
    Folders.write(repo.root, path, content);
    return this;
  }

  PullRequest plugin(String folder, String name) throws IOException {
    return file(folder + "/.claude-plugin/plugin.json", "{\"name\": \"" + name + "\"}");
  }

  PullRequest commit() throws IOException {
    repo.commit("Base");
    return this;
  }

  PullRequest remove(String path) throws IOException {
    repo.git("rm", "-rqf", path);
    return this;
  }

  /** A skill's name follows its folder. */
  PullRequest move(String from, String to) throws IOException {
    Files.createDirectories(repo.root.resolve(to).getParent());
    repo.git("mv", from, to);
    return Files.exists(repo.root.resolve(to + "/SKILL.md"))
        ? file(
            to + "/SKILL.md",
            read(to + "/SKILL.md")
                .replaceFirst("name: .*", "name: " + to.substring(to.lastIndexOf('/') + 1)))
        : this;
  }

  String read(String path) throws IOException {
    return Files.readString(repo.root.resolve(path));
  }

  /** What {@link #skill} was given, as it reads now. */
  String textOf(String place) throws IOException {
    return read(place + "/SKILL.md").lines().skip(12).collect(Collectors.joining("\n"));
  }

  Review review(String folder, boolean fix) throws IOException {
    return Review.of(
        new Repository(repo.root.resolve(folder), Map.of()),
        "HEAD",
        new GitIgnores(Map.of(), note -> {}),
        fix);
  }

  List<String> findings() throws IOException {
    return findings(".");
  }

  List<String> findings(String folder) throws IOException {
    return brief(review(folder, false).findings());
  }

  /** Returns the findings that are left. */
  List<String> fix() throws IOException {
    return brief(review(".", true).findings());
  }

  static List<String> brief(List<Finding> findings) {
    return findings.stream()
        .map(finding -> Words.of(finding.severity()) + " " + finding.code() + " " + finding.place())
        .toList();
  }
}

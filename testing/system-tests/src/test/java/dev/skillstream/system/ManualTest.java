package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.GitRepo;
import dev.skillstream.testbed.Programs;
import dev.skillstream.testbed.Served;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the README and the manual, and follows their links, in the built copy. */
class ManualTest {
  private static final Pattern SHELL_BLOCK = Pattern.compile("(?s)```sh\n(.*?)```");
  private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

  /**
   * Builds, servers and other people's programs. .ci/stock-clients.test.js runs the Node examples.
   */
  private static final Pattern NOT_RUN =
      Pattern.compile(
          "(mvn|npm|node|claude|duckdb) .*|(./)?skillstream serve.*|export"
              + " SKILLSTREAM_(BOOTSTRAP|DATABASE|OIDC).*");

  /**
   * A command that follows the graph never ends by itself, so it is stopped at a link that it must
   * show.
   */
  private static final String UNTIL_A_LINK =
      """
      until_a_link() {
        : >"$HOME/followed"
        timeout 60 "$@" >>"$HOME/followed" &
        until grep -q '+ incident-response -> debugging' "$HOME/followed"; do kill -0 $!; sleep 0.1; done
        kill $!
      }
      """;

  @TempDir Path work;

  @Test
  void everyCommandSucceeds() throws Exception {
    Programs.find("jq");
    Programs.find("sqlite3");

    Path home = Served.installed();
    GitRepo checkout = new GitRepo(work.resolve("checkout"));
    assertThat(
            new ProcessBuilder(
                    "cp", "-R", home.resolve("examples").toString(), checkout.root.toString())
                .start()
                .waitFor())
        .isZero();
    Files.createSymbolicLink(checkout.root.resolve("skillstream"), home.resolve("skillstream"));
    Files.createSymbolicLink(
        Files.createDirectory(checkout.root.resolve(".build")).resolve("current"), home);
    checkout.commit("Add the examples");
    try (Served server =
        Served.start(
                work, Map.of(), "--import", checkout.root.resolve("examples/skills").toString())
            .awaitReady()) {
      Files.createSymbolicLink(
          Files.createDirectories(work.resolve(".local/share")).resolve("skillstream"),
          server.data());
      int commands = 0;
      for (Path page : pages()) {
        List<String> lines = commandsOf(page);
        commands += lines.size();
        String script =
            String.join("\n", lines)
                .replace("127.0.0.1:3000", "127.0.0.1:" + server.port())
                .replace("127.0.0.1:9092", server.kafka());
        Child shell =
            new Child(
                List.of(
                    "bash",
                    "-euxo",
                    "pipefail",
                    "-c",
                    "cd \"$0\"\n" + UNTIL_A_LINK + script,
                    checkout.root.toString()),
                Map.of("HOME", work.toString(), "PATH", home + ":" + System.getenv("PATH")),
                work.resolve(page.getFileName() + ".txt"));
        assertThat(shell.awaitExit()).as("%s:%n%s", page, shell.output()).isZero();
      }
      assertThat(commands).isGreaterThan(60);
    }

    // Last, since few machines have DuckDB, and its absence skips what follows.
    Programs.find("duckdb");
    String query =
        Files.readAllLines(home.resolve("docs/analysts.md")).stream()
            .filter(line -> line.startsWith("duckdb "))
            .findAny()
            .orElseThrow();
    Child duckdb =
        new Child(
            List.of("bash", "-c", "cd \"$0\"; " + query, checkout.root.toString()),
            Map.of(),
            work.resolve("duckdb.txt"));
    assertThat(duckdb.awaitExit()).as(duckdb.output()).isZero();
    assertThat(duckdb.output()).contains("admin");
  }

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    List<String> dead = new ArrayList<>();
    for (Path page : pages()) {
      String prose = Files.readString(page).replaceAll("(?s)```.*?```|``.*?``|`[^`\n]*`", "");
      for (var link : LINK.matcher(prose).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.exists(target)
            || (link.group(2) != null && !anchorsOf(target).contains(link.group(2)))) {
          dead.add(page.getFileName() + ": " + link.group());
        }
      }
    }
    assertThat(dead).isEmpty();
  }

  /** The README comes first, and then the page that edits a skill, whose history others show. */
  private static List<Path> pages() throws IOException {
    try (Stream<Path> top = Files.list(Served.installed());
        Stream<Path> docs = Files.list(Served.installed().resolve("docs"))) {
      return Stream.concat(top, docs)
          .filter(page -> page.toString().endsWith(".md"))
          .sorted(
              Comparator.comparing((Path page) -> !page.endsWith("README.md"))
                  .thenComparing(page -> !page.endsWith("folders.md"))
                  .thenComparing(Path::toString))
          .toList();
    }
  }

  private static List<String> commandsOf(Path page) throws IOException {
    return SHELL_BLOCK
        .matcher(Files.readString(page))
        .results()
        .flatMap(block -> block.group(1).replace("\\\n", "").lines())
        .filter(line -> !line.isBlank() && !NOT_RUN.matcher(line).matches())
        .map(line -> line.contains("--follow") ? "until_a_link " + line : line)
        .toList();
  }

  private static List<String> anchorsOf(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line -> line.replaceAll("^#+ |[^\\w -]", "").replace(' ', '-').toLowerCase(Locale.ROOT))
        .toList();
  }
}

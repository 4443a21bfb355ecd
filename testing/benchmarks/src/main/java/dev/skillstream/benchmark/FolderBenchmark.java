package dev.skillstream.benchmark;

import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Served;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;

/**
 * Times the commands that read folders and git, through the launcher: {@code FolderBenchmark
 * FOLDER}. The property {@code benchmark.against} names another installation, which takes turns
 * with this one.
 */
public final class FolderBenchmark {
  private static final int RUNS = 3;
  private static final int SKILLS = 1_000;
  private static final int COMMITS = 200;
  private static final int FOLLOWED = 50;

  private final RandomTexts texts = new RandomTexts();
  private final Random random = new Random(1);
  private final Path folder;
  private int vaults;

  private record Side(Path home, Served server) {}

  /** In seconds. */
  private record Timing(double script, double untilIndexed) {}

  /** The runs of two scripts that took turns. */
  private record Turns(List<Timing> first, List<Timing> second) {
    static Turns of(Callable<Timing> one, Callable<Timing> other) throws Exception {
      // The first turn only warms both up.
      one.call();
      other.call();
      Turns turns = new Turns(new ArrayList<>(), new ArrayList<>());
      for (int run = 0; run < RUNS; run++) {
        turns.first.add(one.call());
        turns.second.add(other.call());
      }
      return turns;
    }

    void report(String what, ToDoubleFunction<Timing> figure) {
      System.out.printf(
          "%s: %.2f s against %.2f s%n", what, median(first, figure), median(second, figure));
    }
  }

  private FolderBenchmark(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Utils.delete(folder.toFile());
    Path other = Path.of(requireNonNull(System.getProperty("benchmark.against")));
    try (Served ours = Served.start(folder.resolve("ours"), Map.of()).awaitReady();
        Served theirs =
            Served.start(other.resolve("skillstream"), folder.resolve("theirs")).awaitReady()) {
      new FolderBenchmark(folder).run(new Side(Served.installed(), ours), new Side(other, theirs));
    }
    Utils.delete(folder.toFile());
  }

  private void run(Side ours, Side theirs) throws Exception {
    Path large = repository(ours, "large", SKILLS, 1);
    String plain = "skillstream import skills --vault \"$VAULT\"";
    Turns imports = Turns.of(() -> time(ours, large, plain), () -> time(theirs, large, plain));
    imports.report("Import of 1,000 skills, this against the other", Timing::script);
    imports.report("The same, until the indexes are current", Timing::untilIndexed);
    write(large, 7, SKILLS);
    Turns.of(
            () -> time(ours, large, "skillstream validate skills --since HEAD"),
            () -> time(ours, large, "skillstream validate skills"))
        .report("validate --since, against plain validate", Timing::script);
    Path history = repository(ours, "history", FOLLOWED, COMMITS);
    time(ours, history, plain + " --git");
    List<Timing> followed = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      followed.add(time(ours, history, plain + " --git"));
    }
    System.out.printf(
        "200 commits: --git %.1f s; one loop of the other's import --prune %.1f s%n",
        median(followed, Timing::script),
        time(
                theirs,
                history,
                "for commit in $(git rev-list --reverse HEAD); do git checkout --quiet $commit; "
                    + plain
                    + " --prune; done")
            .script);
  }

  private static double median(List<Timing> runs, ToDoubleFunction<Timing> figure) {
    return runs.stream().mapToDouble(figure).sorted().toArray()[runs.size() / 2];
  }

  /** Its first commit has all the skills, and each later one rewrites one. */
  private Path repository(Side side, String name, int skills, int commits) throws Exception {
    Path root = Files.createDirectories(folder.resolve(name));
    time(side, root, "git init --quiet");
    for (int commit = 0; commit < commits; commit++) {
      for (int n :
          commit == 0 ? IntStream.range(0, skills).toArray() : new int[] {random.nextInt(skills)}) {
        write(root, n, skills);
      }
      shell(
          root,
          "git add --all; git -c user.name=Benchmark -c user.email=benchmark@example.com commit"
              + " --quiet --message Edit",
          Map.of());
    }
    return root;
  }

  /** A skill with one more file. Every fifth links to another. */
  private void write(Path root, int n, int skills) throws IOException {
    Path skill = Files.createDirectories(root.resolve("skills/skill-" + n + "/references"));
    Files.writeString(skill.resolve("more.md"), texts.sentence(300));
    Files.writeString(
        skill.resolveSibling("SKILL.md"),
        "---\nname: skill-%d\ndescription: %s\n---\n%s[More](references/more.md)\n%s"
            .formatted(
                n,
                texts.sentence(20),
                texts.markdown(List.of()),
                n % 5 == 0 ? "[Next](../skill-" + random.nextInt(skills) + "/SKILL.md)\n" : ""));
  }

  /** The seconds that a script takes, given a new vault. */
  private Timing time(Side side, Path in, String script) throws Exception {
    Http admin = side.server.admin();
    String vault = "vault-" + vaults++;
    admin.rest("POST", "/vaults", Http.object("slug", vault)).ok();
    long start = System.nanoTime();
    shell(
        in,
        script,
        Map.of(
            "SKILLSTREAM_URL",
            admin.url(),
            "SKILLSTREAM_TOKEN",
            requireNonNull(admin.token()),
            "VAULT",
            vault,
            "PATH",
            side.home + ":" + System.getenv("PATH")));
    double seconds = (System.nanoTime() - start) / 1e9;

    // Indexing what this run wrote must not take the next one's time.
    await()
        .atMost(Duration.ofMinutes(5))
        .pollDelay(Duration.ZERO)
        .until(
            () ->
                !admin
                    .send("GET", "/metrics", null)
                    .text()
                    .contains("\nskillstream_index_current 0"));
    return new Timing(seconds, (System.nanoTime() - start) / 1e9);
  }

  private void shell(Path in, String script, Map<String, String> environment)
      throws IOException, InterruptedException {
    ProcessBuilder shell =
        new ProcessBuilder("bash", "-ec", script)
            .directory(in.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("output.txt").toFile());
    shell.environment().putAll(environment);
    if (shell.start().waitFor() != 0) {
      throw new IllegalStateException(
          script + ": " + Files.readString(folder.resolve("output.txt")));
    }
  }
}

package dev.skillstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.screening.Screen;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Served;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.common.utils.Utils;

/**
 * The secret scanner's share of an import: {@code ScreeningBenchmark FOLDER ANY COLLECTION}. Runs
 * of an import differ by more than that share, so the scanner is timed by itself, on what the
 * import sends. This JVM has no optimising compiler, so the figure is an upper bound.
 */
public final class ScreeningBenchmark {
  private static final int RUNS = 3;

  /** The command line, the API and the decider each read what is sent once. */
  private static final int PASSES = 3;

  private static final Pattern SHELL_TIME = Pattern.compile("(\\d+)m([\\d.]+)s");

  private ScreeningBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Path collection = Path.of(arguments[2]);
    Utils.delete(folder.toFile());
    List<byte[]> sent = sentOf(collection);
    try (Served server = Served.start(folder, Map.of()).awaitReady()) {
      for (int run = 0; run < RUNS; run++) {
        double scanner = scan(sent);
        Duration before = processorTimeOf(server);
        long start = System.nanoTime();
        double client = importInto(server.admin(), "vault-" + run, collection, folder);
        double elapsed = (System.nanoTime() - start) / 1e9;
        double processor = client + processorTimeOf(server).minus(before).toMillis() / 1e3;
        System.out.printf(
            "Import of %.1f MB: %.1f s, and %.1f s of processor time. The scanner takes %.2f s:"
                + " %.1f%% and %.1f%%%n",
            sent.stream().mapToLong(bytes -> bytes.length).sum() / 1e6,
            elapsed,
            processor,
            scanner,
            100 * scanner / elapsed,
            100 * scanner / processor);
      }
    }
    Utils.delete(folder.toFile());
  }

  private static List<byte[]> sentOf(Path collection) throws IOException {
    List<byte[]> sent = new ArrayList<>();
    for (Path path : FolderWalk.skillsUnder(collection)) {
      SkillFolder skill = SkillFolder.read(path);
      List.of(
              skill.name(),
              skill.description(),
              skill.frontmatter().toString(),
              skill.header(),
              skill.body())
          .forEach(text -> sent.add(text.getBytes(UTF_8)));
      for (Map.Entry<String, Path> file : skill.files().entrySet()) {
        sent.add(file.getKey().getBytes(UTF_8));
        sent.add(Files.readAllBytes(file.getValue()));
      }
    }
    return sent;
  }

  /** Seconds of processor time. */
  private static double scan(List<byte[]> sent) {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    for (int pass = 0; pass < PASSES; pass++) {
      // Each of the three first makes a copy, of a string or of chunks.
      sent.forEach(bytes -> Screen.scan(bytes.clone()));
    }
    return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9;
  }

  private static Duration processorTimeOf(Served server) {
    return ProcessHandle.of(server.process().pid())
        .orElseThrow()
        .info()
        .totalCpuDuration()
        .orElseThrow();
  }

  /** Returns the seconds of processor time that the command line took. */
  private static double importInto(Http admin, String vault, Path collection, Path folder)
      throws IOException, InterruptedException {
    admin.rest("POST", "/vaults", Http.object("slug", vault)).ok();
    ProcessBuilder shell =
        new ProcessBuilder(
                "bash",
                "-c",
                "\"$0\" import \"$1\" --vault \"$2\"; times",
                Served.installed().resolve("skillstream").toString(),
                collection.toString(),
                vault)
            .redirectError(folder.resolve("import.txt").toFile());
    shell
        .environment()
        .putAll(
            Map.of(
                "SKILLSTREAM_URL",
                admin.url(),
                "SKILLSTREAM_TOKEN",
                requireNonNull(admin.token())));
    Process process = shell.start();
    List<String> lines =
        new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
    process.waitFor();
    if (!lines.get(0).contains("created")) {
      throw new IllegalStateException(Files.readString(folder.resolve("import.txt")));
    }
    System.out.println(lines.get(0));
    return SHELL_TIME
        .matcher(lines.get(lines.size() - 1))
        .results()
        .mapToDouble(
            time -> 60 * Double.parseDouble(time.group(1)) + Double.parseDouble(time.group(2)))
        .sum();
  }
}

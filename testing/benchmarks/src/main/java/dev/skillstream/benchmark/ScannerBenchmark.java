package dev.skillstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.mentions.LinkRewriter;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * The mention scanner under JMH: on real texts as they are stored, and on 1 MiB of one construct.
 */
@State(Scope.Benchmark)
public class ScannerBenchmark {
  private static final Map<String, String> UNITS =
      Map.of("brackets", "[", "backticks", "`` ` ", "nested quotes", "> ");

  @Param("brackets")
  public String input = "";

  private List<String> texts = List.of();

  @Setup
  public void read() throws IOException {
    texts = textsOf(input);
  }

  @Benchmark
  public int scan() {
    return texts.stream().mapToInt(text -> Mentions.scan(text).size()).sum();
  }

  static void report(Path collection, BiConsumer<String, String> report)
      throws RunnerException, IOException {
    String[] inputs =
        Stream.concat(Stream.of(collection.toString()), UNITS.keySet().stream().sorted())
            .toArray(String[]::new);
    for (RunResult result :
        new Runner(
                new OptionsBuilder()
                    .include(ScannerBenchmark.class.getName())
                    .param("input", inputs)
                    .forks(1)
                    .jvmArgs("-Xmx1g")
                    .warmupIterations(4)
                    .warmupTime(TimeValue.seconds(1))
                    .measurementIterations(3)
                    .measurementTime(TimeValue.seconds(1))
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .run()) {
      String name = result.getParams().getParam("input");
      double perSecond = result.getPrimaryResult().getScore();
      double megabytes =
          textsOf(name).stream().mapToInt(text -> text.getBytes(UTF_8).length).sum() / 1e6;
      report.accept(
          "Scanner, " + name,
          String.format(
              Locale.ROOT,
              "%.1f MB in %.1f ms: %.0f MB/s",
              megabytes,
              1_000 / perSecond,
              megabytes * perSecond));
    }
  }

  private static List<String> textsOf(String input) throws IOException {
    String unit = UNITS.get(input);
    if (unit != null) {
      // The mention makes the scanner parse the text, which it otherwise would not.
      return List.of(
          unit.repeat(Limits.MIB / unit.length()) + TargetType.SKILL.token(Reserved.DIRECTORY));
    }
    List<String> texts = new ArrayList<>();
    for (Path path : FolderWalk.skillsUnder(Path.of(input))) {
      SkillFolder skill = SkillFolder.read(path);
      skill
          .texts(new ArrayList<>())
          .forEach(
              (file, text) ->
                  texts.add(
                      LinkRewriter.rewrite(
                          text.text(),
                          file,
                          target ->
                              skill.fileAt(target) == null
                                  ? null
                                  : TargetType.RESOURCE.token(Ids.derive(target)))));
    }
    return texts;
  }
}

package dev.skillstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class MenuTest {
  @Test
  void helpGroupsTheCommandsAndEachIsNamedAsItIsCalled() {
    String help = help("--help");
    assertThat(help)
        .containsSubsequence(
            "Find and read:", "search", "Operate:", "serve", "More:", "rewrite-links");
    List<String> names =
        Pattern.compile("(?m)^  ([a-z-]+)  ")
            .matcher(help)
            .results()
            .map(match -> match.group(1))
            .toList();
    assertThat(names)
        .hasSizeGreaterThanOrEqualTo(40)
        .allSatisfy(
            name ->
                assertThat(help(name, "--help")).startsWith("Usage: skillstream " + name + " "));
  }

  private static String help(String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Main.run(
        new Terminal(
            Map.of(),
            InputStream.nullInputStream(),
            new PrintStream(out, true, UTF_8),
            System.err,
            false),
        arguments);
    return out.toString(UTF_8);
  }
}

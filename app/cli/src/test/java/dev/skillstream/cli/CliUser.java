package dev.skillstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.json.Json;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Workspace;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A user who also has the command line, and a home folder of their own. */
public final class CliUser extends Person {
  /** What a command printed. */
  public record Run(int exitCode, String out, String err) {
    public Run ok() {
      assertThat(exitCode).as(out + err).isZero();
      return this;
    }

    public JsonNode json() {
      return Json.parse(ok().out);
    }

    public void failsWith(int code, String words) {
      assertThat(err).contains(words).doesNotContain("\tat ");
      assertThat(exitCode).isEqualTo(code);
    }
  }

  public CliUser(String id, String name, Http http) {
    super(id, name, http);
  }

  public static CliUser addedBy(Http admin) {
    Person added = Person.addedBy(admin);
    return new CliUser(added.id(), added.name(), added.http());
  }

  /**
   * Runs the command line in this JVM, which is quicker than the launcher and otherwise the same.
   */
  public static Run run(Map<String, String> environment, String input, Object... arguments) {
    return run(environment, input, false, List.of(arguments));
  }

  /** As a person runs it, who answers its questions with these lines. */
  public Run atTerminal(String answers, Object... arguments) {
    return run(environment(), answers, true, List.of(arguments));
  }

  private static Run run(
      Map<String, String> environment, String input, boolean interactive, List<Object> arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int code =
        Main.run(
            new Terminal(
                environment,
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                new PrintStream(out, true, UTF_8),
                new PrintStream(err, true, UTF_8),
                interactive),
            arguments.stream().map(String::valueOf).toArray(String[]::new));
    return new Run(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  public Map<String, String> environment() {
    return Map.of(
        "SKILLSTREAM_URL",
        http().url(),
        "SKILLSTREAM_TOKEN",
        http().token(),
        "HOME",
        home().toString());
  }

  public Run cli(Object... arguments) {
    return run(environment(), "", arguments);
  }

  public Path home() {
    return Workspace.WORK.resolve(name());
  }
}

package dev.skillstream.terminal;

import static dev.skillstream.report.Wording.harmless;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.report.Reporter;
import dev.skillstream.report.Stop;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a command has of the outside world.
 *
 * @param interactive whether a person is watching, which allows colour and a moving progress line
 */
public record Terminal(
    Map<String, String> environment,
    InputStream in,
    PrintStream out,
    PrintStream err,
    boolean interactive)
    implements Reporter {

  public static Terminal ofProcess() {
    return new Terminal(
        System.getenv(),
        System.in,
        new PrintStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, UTF_8),
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
        isTerminal());
  }

  // From Java 22 to 24 there is a console even for a pipe, unless the launcher's jdk.console is
  // set.
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    return System.console() != null;
  }

  /** A variable's value; null if it is unset or empty. */
  public @Nullable String variable(String name) {
    String value = environment.get(name);
    return value == null || value.isBlank() ? null : value.strip();
  }

  public Path home() {
    return Path.of(requireNonNullElse(variable("HOME"), System.getProperty("user.home")));
  }

  /** A base folder of the XDG specification, or its usual place under the home folder. */
  public Path folder(String variable, String usual) {
    String given = variable(variable);
    return given == null ? home().resolve(usual) : Path.of(given);
  }

  /** A line of results. Users' text cannot steer the terminal. */
  public void say(String line) {
    out.println(harmless(line));
  }

  /** Text that a pipe gets exactly as it is. */
  public void print(String text) {
    out.print(interactive ? harmless(text.replace("\r\n", "\n")) : text);
  }

  /** A line for the person, not for the pipe. */
  @Override
  public void note(String line) {
    out.flush();
    err.println((interactive ? "\r\u001b[K" : "") + harmless(line));
  }

  @Override
  public void remark(String label, String text) {
    String colour = label.equals("error") ? "31" : label.equals("warning") ? "33" : "2";
    out.flush();
    err.println(
        (interactive ? "\r\u001b[K" : "")
            + (hasColour() ? "\u001b[" + colour + "m" + label + ":\u001b[0m " : label + ": ")
            + harmless(text));
  }

  @Override
  public ProgressLine progress(String label, long total) {
    return new ProgressLine(this, label, total, System::nanoTime);
  }

  public boolean hasColour() {
    return interactive && variable("NO_COLOR") == null;
  }

  /** Rows in columns. The last cell of a row is not padded. */
  public void table(List<List<String>> rows) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    rows.forEach(
        row ->
            IntStream.range(0, row.size())
                .forEach(i -> widths[i] = Math.max(widths[i], row.get(i).length())));
    for (List<String> row : rows) {
      say(
          IntStream.range(0, row.size())
              .mapToObj(
                  i ->
                      row.get(i).replaceAll("\\s", " ")
                          + " ".repeat(widths[i] - row.get(i).length()))
              .collect(Collectors.joining("  "))
              .stripTrailing());
    }
  }

  /**
   * Asks for one line; null at the end of the input. It reads no further, so another question may
   * follow.
   */
  public @Nullable String ask(String question) throws IOException {
    out.flush();
    err.print(harmless(question));
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    int next = in.read();
    for (; next >= 0 && next != '\n'; next = in.read()) {
      line.write(next);
    }
    return next < 0 && line.size() == 0 ? null : line.toString(UTF_8);
  }

  /** Asks, and returns whether the answer is yes. */
  public boolean agrees(String question) throws IOException {
    String answer = ask(question + " [y/N] ");
    err.print(answer == null ? "\n" : "");
    return answer != null && answer.strip().matches("(?i)y|yes");
  }

  /** Asks, and stops the command unless the answer is yes. */
  public void confirm(String question) throws IOException {
    if (!agrees(question)) {
      throw new Stop("nothing was changed; answer y, or pass --yes");
    }
  }
}

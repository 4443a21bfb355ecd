package dev.skillstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.WritingSession;
import dev.skillstream.remote.Proposed;
import dev.skillstream.report.Stop;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;

/**
 * The {@code skillstream} command. It exits with 0, with 1 if it failed, and with 2 if called
 * wrongly.
 */
@Command(
    name = "skillstream",
    mixinStandardHelpOptions = true,
    description = "An event-sourced store for AI-agent skills and the links between them.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  skillstream serve --import examples/skills",
      "  skillstream search \"code review\"",
      "  skillstream COMMAND --help",
      "",
      "Commands use SKILLSTREAM_URL and SKILLSTREAM_TOKEN, else the saved login,",
      "else the server that was last started on this machine."
    })
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(Terminal.ofProcess(), arguments));
  }

  public static int run(Terminal terminal, String... arguments) {
    WritingSession writing = new WritingSession(terminal);
    CommandLine.IFactory factory =
        new CommandLine.IFactory() {
          @Override
          public <K> K create(Class<K> type) throws Exception {
            return type == WritingSession.class
                ? type.cast(writing)
                : type == Session.class
                    ? type.cast(new Session(terminal))
                    : CommandLine.defaultFactory().create(type);
          }
        };
    CommandLine root = new CommandLine(new Main(), factory);
    Menu.addTo(root, arguments.length == 0 ? "" : arguments[0], factory);
    root.getCommandSpec().version("skillstream " + Help.version());
    root.setOut(new PrintWriter(terminal.out(), true, UTF_8))
        .setErr(new PrintWriter(terminal.err(), true, UTF_8))
        .setColorScheme(
            CommandLine.Help.defaultColorScheme(terminal.hasColour() ? Ansi.ON : Ansi.OFF))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setAllowSubcommandsAsOptionParameters(true)
        .setDefaultValueProvider(
            argument ->
                argument instanceof CommandLine.Model.OptionSpec option
                        && option.command().name().equals("serve")
                        && !option.usageHelp()
                    ? variableFor(option, terminal)
                    : null)
        .setParameterExceptionHandler(
            (wrong, given) -> {
              terminal.remark("error", String.valueOf(wrong.getMessage()));
              CommandLine.UnmatchedArgumentException.printSuggestions(wrong, terminal.err());
              terminal.note(
                  "See `" + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help`.");
              return 2;
            })
        .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, writing));
    try {
      if (arguments.length == 0) {
        root.usage(terminal.err());
        return 2;
      }
      return root.execute(arguments);
    } finally {
      terminal.out().flush();
    }
  }

  /**
   * Kubernetes sets SKILLSTREAM_PORT=tcp://... in every pod if a Service is named skillstream. That
   * is no setting of ours.
   */
  private static @Nullable String variableFor(
      CommandLine.Model.OptionSpec option, Terminal terminal) {
    String value =
        terminal.variable(
            "SKILLSTREAM"
                + option.longestName().substring(1).replace('-', '_').toUpperCase(Locale.ROOT));
    return value != null && value.startsWith("tcp://") ? null : value;
  }

  private static int report(Exception failure, WritingSession session) throws Exception {
    if (failure instanceof Proposed proposed) {
      session.show(proposed);
      return 0;
    }
    Throwable cause =
        failure instanceof UncheckedIOException wrapper ? wrapper.getCause() : failure;
    Stop stop =
        cause instanceof Stop known
            ? known
            : cause instanceof IOException io
                ? Stop.of(io)
                : cause instanceof InvalidPathException path
                    ? new Stop(String.valueOf(path.getMessage()))
                    : null;
    if (stop == null) {
      throw failure;
    }
    stop.findings().forEach(session.terminal::report);
    return stop.exitCode();
  }
}

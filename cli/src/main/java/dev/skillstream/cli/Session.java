package dev.skillstream.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.history.TimeInput;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Credentials;
import dev.skillstream.remote.Trees;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.transfer.Tally;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What every command has: the terminal, the server, and the choice of JSON. */
final class Session {
  private static final DateTimeFormatter LOCAL =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss xxx", Locale.ROOT);

  final Terminal terminal;

  @Option(names = "--json", description = "Print the result as JSON.")
  boolean json;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private @Nullable Api api;

  Session(Terminal terminal) {
    this.terminal = terminal;
  }

  Api api() throws IOException {
    if (api == null) {
      api = new Api(Credentials.find(terminal));
    }
    return api;
  }

  /** Prints a result as JSON, or for people. */
  void show(JsonNode result, Runnable forPeople) {
    if (json) {
      terminal.out().println(Trees.text(result));
    } else {
      forPeople.run();
    }
  }

  void show(JsonNode result, String sentence) {
    show(result, () -> terminal.say(sentence));
  }

  /** Prints a list as a JSON array, or as a table. */
  void showAll(List<JsonNode> items, String ifEmpty, Function<JsonNode, List<String>> row) {
    show(
        Trees.array(items),
        () -> {
          terminal.table(items.stream().map(row).toList());
          if (items.isEmpty()) {
            terminal.note(ifEmpty);
          }
        });
  }

  /** Prints what happened to a collection, and returns the exit code. */
  int show(Tally tally, boolean eachChange) {
    show(
        tally.json(),
        () -> {
          if (eachChange) {
            tally.changes().forEach(terminal::say);
          }
          terminal.say(tally.summary());
        });
    return tally.hasFailures() ? 1 : 0;
  }

  /** Reads a moment in the local zone, and says how it was understood. */
  @Nullable Instant time(String flag, @Nullable String given) {
    if (given == null) {
      return null;
    }
    Instant time = TimeInput.parse(given, ZoneId.systemDefault(), Instant.now());
    if (time == null) {
      throw Stop.usage(flag + " must be " + TimeInput.FORMS);
    }
    terminal.note(
        flag + " is " + local(time.toString()) + " (local zone " + ZoneId.systemDefault() + ")");
    return time;
  }

  static String local(String instant) {
    return LOCAL.format(Instant.parse(instant).atZone(ZoneId.systemDefault()));
  }

  static List<JsonNode> items(JsonNode page) {
    return page.path("items").valueStream().toList();
  }

  /** Fields by JSON pointer, as text. */
  static List<String> cells(JsonNode json, String... pointers) {
    return Stream.of(pointers).map(pointer -> json.at(pointer).asText("")).toList();
  }

  /** One end of a link: its skill's slug, then its path if it is a file. */
  static String end(JsonNode end) {
    return end.path("slug").asText()
        + (end.path("path").isTextual() ? "/" + end.path("path").asText() : "");
  }

  static String link(JsonNode link) {
    return end(link.path("source"))
        + " -> "
        + end(link.path("target"))
        + " ["
        + link.path("kind").asText()
        + "]";
  }
}

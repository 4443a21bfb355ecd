package dev.skillstream.cli.shared;

import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.TimeInput;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Codec;
import dev.skillstream.remote.Credentials;
import dev.skillstream.remote.RemoteStore;
import dev.skillstream.report.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.transfer.Tally;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What every command has: the terminal, the server, and the choice of JSON. */
public sealed class Session permits WritingSession {

  public final Terminal terminal;

  @Option(names = "--json", description = "Print the result as JSON.")
  public boolean json;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private @Nullable Api api;

  public Session(Terminal terminal) {
    this.terminal = terminal;
  }

  public Api api() throws IOException {
    if (api == null) {
      api = new Api(Credentials.find(terminal), terminal);
    }
    return api;
  }

  public RemoteStore store() throws IOException {
    return new RemoteStore(api());
  }

  /** Prints a result as JSON, or for people. */
  public void show(Object result, Runnable forPeople) {
    if (json) {
      terminal.out().println(Codec.text(result));
    } else {
      forPeople.run();
    }
  }

  public void show(Object result, String sentence) {
    show(result, () -> terminal.say(sentence));
  }

  /** Prints a list as a JSON array, or as a table. */
  public <T> void showAll(List<T> items, String ifEmpty, Function<T, List<String>> row) {
    show(
        items,
        () -> {
          terminal.table(items.stream().map(row).toList());
          if (items.isEmpty() && !ifEmpty.isEmpty()) {
            terminal.note(ifEmpty);
          }
        });
  }

  /** Prints what happened to a collection, and returns the exit code. */
  public int show(Tally tally, boolean eachChange) {
    show(
        tally.result(),
        () -> {
          if (eachChange) {
            tally.changes().forEach(terminal::say);
          }
          terminal.say(tally.summary());
        });
    return tally.hasFailures() ? 1 : 0;
  }

  /** As {@link #time}, or git:COMMIT or git:DATE in the given vault or in the given skill's. */
  public @Nullable Instant moment(
      String flag, @Nullable String given, @Nullable String vault, @Nullable String skill)
      throws IOException {
    if (given == null || !given.startsWith(TimeInput.GIT)) {
      return time(flag, given);
    }
    String rest = given.substring(TimeInput.GIT.length());
    Instant date =
        rest.matches("\\p{XDigit}{4,}")
            ? null
            : TimeInput.parse(rest, ZoneId.systemDefault(), Instant.now());
    int slash = skill == null ? -1 : skill.indexOf('/');
    return Instant.parse(
        api()
            .get(
                Address.of("moment")
                    .with("at", date == null ? given : TimeInput.GIT + date)
                    .with("vault", skill == null || slash < 0 ? vault : skill.substring(0, slash))
                    .with("skill", skill == null ? null : skill.substring(slash + 1)),
                ImportMessages.ResolvedMoment.class)
            .time());
  }

  /** Reads a moment in the local zone, and says how it was understood. */
  private @Nullable Instant time(String flag, @Nullable String given) {
    if (given == null) {
      return null;
    }
    Instant time = TimeInput.parse(given, ZoneId.systemDefault(), Instant.now());
    if (time == null) {
      throw Stop.usage(flag + " must be " + TimeInput.FORMS);
    }
    terminal.note(
        flag
            + " is "
            + Phrases.local(time.toString())
            + " (local zone "
            + ZoneId.systemDefault()
            + ")");
    return time;
  }

  /** As {@link #time}, but a span such as 30d counts forwards. */
  public @Nullable Instant expiry(@Nullable String given) {
    Instant now = Instant.now();
    Instant ago =
        given != null && given.matches("\\d+ ?[a-z]+")
            ? TimeInput.parse(given, ZoneId.systemDefault(), now)
            : null;
    Instant expiry = ago != null ? now.plus(Duration.between(ago, now)) : time("--expires", given);
    if (expiry != null && expiry.isBefore(now)) {
      throw Stop.usage("--expires lies in the past");
    }
    return expiry;
  }
}

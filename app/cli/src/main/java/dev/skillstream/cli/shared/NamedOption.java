package dev.skillstream.cli.shared;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** For a command that shows links. */
public final class NamedOption {
  @Option(
      names = "--named",
      negatable = true,
      description = "With named references. Default: only on a terminal, without --json.")
  public @Nullable Boolean given;

  /** Null, which leaves a request as it always was, if they are not wanted. */
  public @Nullable Boolean wanted(Session session) {
    return requireNonNullElse(given, session.terminal.interactive() && !session.json) ? true : null;
  }
}

package dev.skillstream.cli.shared;

import dev.skillstream.folder.Ignored;
import dev.skillstream.git.GitIgnores;
import dev.skillstream.terminal.Terminal;
import picocli.CommandLine.Option;

/** Whether what git ignores is left out of the folders that a command reads. */
public final class IgnoreOption {
  @Option(names = "--no-ignore", description = "Also read what git ignores.")
  boolean noIgnore;

  public Ignored of(Terminal terminal) {
    return noIgnore
        ? Ignored.NOTHING
        : new GitIgnores(terminal.environment(), terminal::reportOnOneLine);
  }
}

package dev.skillstream.cli;

import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.Words;
import java.nio.file.Path;

/** The agents whose skill folders are known. */
enum Agent {
  CLAUDE,
  CODEX,
  CURSOR,
  OPENCODE;

  Path folder(Terminal terminal) {
    return (this == OPENCODE
            ? terminal.folder("XDG_CONFIG_HOME", ".config").resolve("opencode")
            : terminal.home().resolve("." + Words.of(this)))
        .resolve("skills");
  }
}

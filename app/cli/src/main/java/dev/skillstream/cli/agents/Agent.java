package dev.skillstream.cli.agents;

import dev.skillstream.terminal.Terminal;
import dev.skillstream.transfer.Sync;
import dev.skillstream.wire.Words;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The agents whose skill folders are known. */
enum Agent {
  CLAUDE,
  CODEX,
  COPILOT,
  CURSOR,
  GEMINI,
  OPENCODE,
  WINDSURF;

  static final String NAMES = "claude, codex, copilot, cursor, gemini, opencode or windsurf";

  /** The user's own folder of skills. */
  Sync.Destination place(Terminal terminal) {
    Path named = terminal.home().resolve("." + Words.of(this));
    Path base =
        switch (this) {
          case CLAUDE -> terminal.folder("CLAUDE_CONFIG_DIR", ".claude");
          case CODEX -> terminal.home().resolve(".agents");
          case OPENCODE -> terminal.folder("XDG_CONFIG_HOME", ".config").resolve("opencode");
          case WINDSURF -> terminal.home().resolve(".codeium/windsurf");
          case COPILOT, CURSOR, GEMINI -> named;
        };
    return new Sync.Destination(
        base.resolve("skills"),
        true,
        this == CLAUDE || this == CODEX ? List.of(named.resolve("skills")) : List.of());
  }

  /** Where it reads a project's skills, from the project's root. */
  String projectFolder() {
    return (this == CLAUDE || this == WINDSURF ? "." + Words.of(this) : ".agents") + "/skills";
  }

  /** Also by the names that other installers use. */
  static final class Reader implements picocli.CommandLine.ITypeConverter<Agent> {
    @Override
    public Agent convert(String name) {
      String plain = name.toLowerCase(Locale.ROOT).replaceAll("^github-|-code$|-cli$", "");
      return Stream.of(values())
          .filter(agent -> Words.of(agent).equals(plain))
          .findAny()
          .orElseThrow(() -> new picocli.CommandLine.TypeConversionException("expected " + NAMES));
    }
  }
}

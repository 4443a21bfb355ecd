package dev.skillstream.cli.history;

import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.message.HistoryEntry;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

public final class HistoryCommand {
  private HistoryCommand() {}

  @Command(
      name = "history",
      description = "List a skill's versions: who changed what, and when.",
      footer = {"  skillstream history review --json"})
  static void run(@Mixin SkillArgument skill, @Mixin Session session) throws IOException {
    session.showAll(
        session.api().all(skill.address("history"), HistoryEntry.class),
        "",
        version -> Phrases.version("v" + version.version(), version));
  }
}

package dev.skillstream.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

final class RebuildCommand {
  private RebuildCommand() {}

  @Command(
      name = "rebuild",
      description = "Rebuild the tables from the log while they keep answering (admin).")
  static void run(@Mixin Session session) throws IOException {
    CheckCommand.audit(session, "rebuild", "mended");
  }
}

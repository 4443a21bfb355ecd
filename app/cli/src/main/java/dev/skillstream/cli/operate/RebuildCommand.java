package dev.skillstream.cli.operate;

import dev.skillstream.cli.shared.Session;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

public final class RebuildCommand {
  private RebuildCommand() {}

  @Command(
      name = "rebuild",
      description = "Rebuild the tables from the log while they keep answering (admin).")
  static void run(@Mixin Session session) throws IOException {
    CheckCommand.audit(session, "rebuild", "mended");
  }
}

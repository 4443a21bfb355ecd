package dev.skillstream.cli.agents;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.remote.McpBridge;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

public final class McpCommand {
  private McpCommand() {}

  @Command(
      name = "mcp",
      description = "Serve MCP on standard input and output, with your login.",
      footer = {"  claude mcp add skillstream -- skillstream mcp"})
  static void run(@Mixin Session session) throws IOException, InterruptedException {
    new McpBridge(session.api(), session.terminal.out()).run(session.terminal.in());
  }
}

package dev.skillstream.cli.operate;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.git.GitIgnores;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Credentials;
import dev.skillstream.remote.RemoteStore;
import dev.skillstream.report.Stop;
import dev.skillstream.server.Server;
import dev.skillstream.server.Settings;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.transfer.Importer;
import dev.skillstream.transfer.Tally;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a server until it is told to stop. */
public final class ServeCommand {
  private ServeCommand() {}

  @Command(
      name = "serve",
      description = {
        "Run the store: by default everything in one process, with an embedded Kafka.",
        "Each option may also be set as a variable: --kafka-port as SKILLSTREAM_KAFKA_PORT."
      },
      footer = {
        "  skillstream serve --import examples/skills",
        "  skillstream serve --role stream --bootstrap-servers kafka:9092"
      })
  static int run(
      @Mixin Settings settings,
      @Option(
              names = "--import",
              paramLabel = "DIR",
              description = "Import these skills into admin's personal vault.")
          @Nullable Path skills,
      @Mixin Session session)
      throws IOException, InterruptedException {
    Terminal terminal = session.terminal;
    settings.check();
    if (skills != null && !settings.has(Settings.Role.API)) {
      throw Stop.usage("--import needs the api role");
    } else if (skills != null) {
      FolderWalk.skillsUnder(skills);
    }
    Server server = new Server(settings, terminal);
    Thread stopper =
        new Thread(
            () -> {
              terminal.note("Stopping...");
              server.close();
              terminal.note("Stopped.");
              // Being asked to stop is no failure, so the exit code is not the signal's.
              Runtime.getRuntime().halt(0);
            },
            "stop");
    Runtime.getRuntime().addShutdownHook(stopper);
    try {
      server.start();
      server.awaitReady();
      if (skills != null) {
        Tally tally =
            new Importer(
                    new RemoteStore(new Api(new Credentials(server.url(), server.adminToken()))),
                    terminal,
                    Reserved.PERSONAL_VAULT_SLUG,
                    false)
                .ignoring(new GitIgnores(terminal.environment(), terminal::reportOnOneLine))
                .run(skills, false);
        terminal.note("Imported " + skills + ": " + tally.summary());
      }
      server.markReady();
      announce(server, settings, session);
      throw new Stop(server.awaitFailure() + "; see " + server.logFile());
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(stopper);
        server.close();
      } catch (IllegalStateException stopping) {
        stopper.join();
      }
    }
  }

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record Ready(String url, String kafka, String data, @Nullable String signIn) {}

  private static void announce(Server server, Settings settings, Session session)
      throws IOException {
    boolean api = settings.has(Settings.Role.API);
    if (api) {
      try {
        Credentials.announceLocal(session.terminal, server.url(), server.adminTokenFile());
      } catch (IOException e) {
        session.terminal.remark(
            "note",
            "commands will need SKILLSTREAM_URL and SKILLSTREAM_TOKEN, since "
                + Stop.of(e).getMessage());
      }
    }
    String signIn = api ? server.signInLink() : null;
    session.show(
        new Ready(server.url(), server.bootstrapServers(), server.dataFolder().toString(), signIn),
        () -> {
          session.terminal.say(
              "Skillstream is ready at "
                  + server.url()
                  + "\n  Kafka    "
                  + server.bootstrapServers()
                  + "\n  Data     "
                  + server.dataFolder());
          if (api) {
            session.terminal.say(
                "  Console  "
                    + signIn
                    + "\n"
                    + "  Try      skillstream list, skillstream links --follow, skillstream"
                    + " --help");
          }
          session.terminal.say("Ctrl-C stops it.");
        });
    session.terminal.out().flush();
  }
}

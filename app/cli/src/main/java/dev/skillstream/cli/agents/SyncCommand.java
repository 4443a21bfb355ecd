package dev.skillstream.cli.agents;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.folder.Manifest;
import dev.skillstream.message.User;
import dev.skillstream.message.VaultMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Refused;
import dev.skillstream.remote.RemoteStore;
import dev.skillstream.report.Stop;
import dev.skillstream.transfer.Sync;
import dev.skillstream.transfer.Tally;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class SyncCommand {
  private SyncCommand() {}

  @Command(
      name = "sync",
      description = "Install the enabled vaults' skills where agents read them.",
      footer = {"  skillstream sync --agent claude", "  skillstream sync --to ./skills --watch"})
  static int run(
      @Option(
              names = "--agent",
              paramLabel = "AGENT",
              split = ",",
              converter = Agent.Reader.class,
              description = Agent.NAMES + "; may be repeated.")
          @Nullable List<Agent> agents,
      @Option(names = "--to", paramLabel = "DIR", description = "Any other folder.")
          @Nullable Path to,
      @Option(names = "--watch", description = "Keep them current until stopped.") boolean watch,
      @Option(names = "--force", description = "Overwrite local edits.") boolean force,
      @Mixin Session session)
      throws IOException, InterruptedException {
    List<Sync.Destination> places =
        Stream.concat(
                Stream.ofNullable(to).map(root -> new Sync.Destination(root, false, List.of())),
                Stream.ofNullable(agents)
                    .flatMap(List::stream)
                    .map(agent -> agent.place(session.terminal)))
            .toList();
    if (places.isEmpty()) {
      throw Stop.usage("say where to: --agent " + Agent.NAMES + ", or --to DIR");
    }
    RemoteStore store = session.store();
    List<VaultMessages.Mine> synced = null;
    boolean away = false;
    while (true) {
      try {
        // This answer changes whenever anything in one of the vaults does.
        List<VaultMessages.Mine> vaults =
            session.api().items(Address.of("vaults"), VaultMessages.Mine.class).stream()
                .filter(mine -> mine.vault().isEnabled())
                .toList();
        int exitCode = 0;
        for (Sync.Destination place :
            vaults.equals(synced) ? List.<Sync.Destination>of() : places) {
          Tally tally =
              new Sync(store, session.terminal, place, force, owner(session.api()))
                  .run(
                      vaults.stream()
                          .flatMap(mine -> store.list(mine.vault().id(), null).stream())
                          .toList());
          if (synced == null || !tally.changes().isEmpty()) {
            session.terminal.note(place.root() + ":");
            exitCode |= session.show(tally, true);
          }
        }
        if (!watch) {
          return exitCode;
        }
        session.terminal.out().flush();
        synced = vaults;
        away = false;
      } catch (Refused refused) {
        if (synced == null || !refused.isPassing()) {
          throw refused;
        }
        if (!away) {
          session.terminal.remark(
              "warning",
              "the server at " + session.api().url() + " is not answering; still watching");
        }
        away = true;
      }
      Thread.sleep(1_000);
    }
  }

  /** Skills that another server or user installed in the same folder are not ours to remove. */
  private static String owner(Api api) {
    return Manifest.SYNC
        + api.get(Address.of("me"), User.class).id()
        + " "
        + api.url().replace("//localhost:", "//127.0.0.1:");
  }
}

package dev.skillstream.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Refused;
import dev.skillstream.remote.RemoteSkill;
import dev.skillstream.terminal.ProgressLine;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.transfer.Download;
import dev.skillstream.transfer.Importer;
import dev.skillstream.transfer.Sync;
import dev.skillstream.transfer.Tally;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that move whole vaults between the store and folders. */
final class CollectionCommands {
  private static final String VAULT = "Default: the personal vault.";

  private CollectionCommands() {}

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

  @Command(
      name = "import",
      description = "Create or update a vault's skills from a collection of folders.",
      footer = {
        "  skillstream import ~/.claude/skills",
        "  skillstream import . --vault acme --prune    # mirror a repository"
      })
  static int importSkills(
      @Parameters(paramLabel = "DIR") Path root,
      @Option(
              names = "--vault",
              paramLabel = "VAULT",
              defaultValue = Reserved.PERSONAL_VAULT_SLUG,
              description = VAULT)
          String vault,
      @Option(names = "--dry-run", description = "Say what would change, and store nothing.")
          boolean dryRun,
      @Option(names = "--prune", description = "Delete the vault's skills that DIR does not have.")
          boolean prune,
      @Mixin Session session)
      throws IOException {
    return session.show(
        new Importer(session.api(), session.terminal, vault, dryRun).run(root, prune),
        dryRun || prune);
  }

  @Command(
      name = "export",
      description = "Write a vault's skills as plain folders, DIR/<slug>/.",
      footer = {"  skillstream export ./out --vault acme --at 2d"})
  static int export(
      @Parameters(paramLabel = "DIR") Path root,
      @Option(
              names = "--vault",
              paramLabel = "VAULT",
              defaultValue = Reserved.PERSONAL_VAULT_SLUG,
              description = VAULT)
          String vault,
      @Option(names = "--at", paramLabel = "TIME", description = "As it was then.")
          @Nullable String at,
      @Option(names = "--force", description = "Overwrite files that are not ours, or were edited.")
          boolean force,
      @Mixin Session session)
      throws IOException {
    Api api = session.api();
    Instant time = session.time("--at", at);
    List<JsonNode> skills = api.all(Address.of("skills").with("vault", vault).with("at", time));
    Files.createDirectories(root);
    Tally tally = new Tally(session.terminal);
    try (ProgressLine progress = new ProgressLine(session.terminal, "Exporting", skills.size())) {
      tally.forEach(
          skills,
          listed -> listed.path("slug").asText(),
          progress,
          listed -> {
            RemoteSkill skill =
                new RemoteSkill(
                    api.get(Address.of("skills", listed.path("id").asText()).with("at", time)));
            // Escaped mentions stay escaped, so that importing the export gives the same skills.
            boolean changed =
                new Download(api, skill)
                    .plain(
                        new FolderWriter(FolderWriter.inside(root, skill.slug()), force),
                        "export",
                        "",
                        false,
                        Map.of());
            tally.record(skill.slug(), changed ? "exported" : "unchanged", skill.id());
          });
    }
    return session.show(tally, false);
  }

  @Command(
      name = "sync",
      description = "Install the enabled vaults' skills where agents read them.",
      footer = {"  skillstream sync --agent claude", "  skillstream sync --to ./skills --watch"})
  static int sync(
      @Option(
              names = "--agent",
              paramLabel = "AGENT",
              split = ",",
              description = "claude, codex, cursor or opencode; may be repeated.")
          @Nullable List<Agent> agents,
      @Option(names = "--to", paramLabel = "DIR", description = "Any other folder.")
          @Nullable Path to,
      @Option(names = "--watch", description = "Keep them current until stopped.") boolean watch,
      @Option(names = "--force", description = "Overwrite local edits.") boolean force,
      @Mixin Session session)
      throws IOException, InterruptedException {
    List<Path> roots =
        Stream.concat(
                Stream.ofNullable(to),
                Stream.ofNullable(agents)
                    .flatMap(List::stream)
                    .map(agent -> agent.folder(session.terminal)))
            .toList();
    if (roots.isEmpty()) {
      throw Stop.usage("say where to: --agent claude|codex|cursor|opencode, or --to DIR");
    }
    List<JsonNode> synced = null;
    boolean away = false;
    while (true) {
      try {
        List<JsonNode> vaults = Sync.vaults(session.api());
        int exitCode = 0;
        for (Path root : vaults.equals(synced) ? List.<Path>of() : roots) {
          Tally tally = new Sync(session.api(), session.terminal, root, force).run(vaults);
          if (synced == null || !tally.changes().isEmpty()) {
            session.terminal.note(root + ":");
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
        if (synced == null
            || (refused.status() != Refused.UNREACHABLE && refused.status() != 503)) {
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
}

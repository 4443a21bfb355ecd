package dev.skillstream.cli.edit;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.WritingSession;
import dev.skillstream.cli.shared.Written;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.message.NewSkill;
import dev.skillstream.remote.RemoteStore;
import dev.skillstream.transfer.Counterparts;
import dev.skillstream.transfer.Outgoing;
import dev.skillstream.transfer.Upload;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class CreateCommand {
  private CreateCommand() {}

  @Command(
      name = "create",
      description = "Create a skill from a folder.",
      footer = {
        "  skillstream create --from ./my-skill",
        "  skillstream create --from ./my-skill --slug review --vault acme"
      })
  static void run(
      @Mixin FolderOptions source,
      @Option(names = "--vault", paramLabel = "VAULT", description = Help.OWN_VAULT)
          @Nullable String vault,
      @Mixin WritingSession session)
      throws IOException {
    SkillFolder folder = source.read(session.terminal);
    RemoteStore store = session.store();
    Counterparts counterparts =
        new Counterparts(store, requireNonNullElse(vault, Reserved.PERSONAL_VAULT_SLUG));
    source.validate(folder, counterparts.neighboursOf(folder), session.terminal);
    Upload upload = new Upload(store, folder, counterparts.neighboursOf(folder), null);
    NewSkill skill =
        upload.newSkill(source.slug != null ? source.slug : counterparts.slugOf(folder), vault);
    source.screen(Outgoing.findings(folder, skill), session.terminal);
    if (source.dryRun) {
      Written.show(session, Upload.located(folder, () -> store.tryCreate(skill)));
    } else {
      Written.show(
          session,
          "created",
          FolderOptions.withoutFindings(Upload.located(folder, () -> store.create(skill))));
    }
  }
}

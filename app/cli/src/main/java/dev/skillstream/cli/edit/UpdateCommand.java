package dev.skillstream.cli.edit;

import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.cli.shared.WritingSession;
import dev.skillstream.cli.shared.Written;
import dev.skillstream.folder.Linker;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.RemoteStore;
import dev.skillstream.report.Stop;
import dev.skillstream.transfer.Counterparts;
import dev.skillstream.transfer.Outgoing;
import dev.skillstream.transfer.Upload;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class UpdateCommand {
  private UpdateCommand() {}

  @Command(
      name = "update",
      description = "Make a skill equal to a folder.",
      footer = {
        "  skillstream clone my-skill --to ./my-skill",
        "  skillstream update my-skill --from ./my-skill"
      })
  static void run(
      @Mixin SkillArgument skill,
      @Mixin FolderOptions source,
      @Option(names = "--force", description = "Overwrite a version newer than the folder's clone.")
          boolean force,
      @Mixin WritingSession session)
      throws IOException {
    SkillFolder folder = source.read(session.terminal);
    if (!folder.isReadable()) {
      source.validate(folder, path -> null, session.terminal);
    }
    SkillView existing = skill.outline(session);
    RemoteStore store = session.store();
    Linker.Neighbours neighbours =
        new Counterparts(store, existing.item().vault().id()).neighboursOf(folder);
    Upload upload = new Upload(store, folder, neighbours, existing);
    upload.notes().forEach(session.terminal::reportOnOneLine);
    SkillPatch patch = upload.patch(existing.slug().equals(source.slug) ? null : source.slug);
    if (patch.changesNothing()) {
      Written.show(session, "unchanged", existing);
      return;
    }
    Manifest manifest = Manifest.in(folder.root());
    boolean cloned = manifest != null && manifest.skillId().equals(existing.id());
    if (manifest != null && cloned && !force) {
      requireCurrentClone(folder, manifest, existing, session.propose);
    }
    source.validate(folder, neighbours, session.terminal);
    source.screen(Outgoing.findings(folder, patch), session.terminal);
    // The patch holds only what differs from the version just read, so no other may come between.
    if (source.dryRun) {
      Written.show(
          session,
          Upload.located(folder, () -> store.tryUpdate(existing.id(), patch, existing.version())));
      return;
    }
    SkillView updated =
        Upload.located(folder, () -> store.update(existing.id(), patch, existing.version()));
    if (cloned) {
      Map<String, String> hashes =
          new HashMap<>(Map.of(Drafts.MAIN_FILE, Contents.hash(Files.readAllBytes(folder.main()))));
      for (Map.Entry<String, Path> file : folder.files().entrySet()) {
        hashes.put(file.getKey(), Contents.hash(Files.readAllBytes(file.getValue())));
      }
      new Manifest(Manifest.CLONE, existing.id(), updated.version(), hashes, Map.of(), false)
          .save(folder.root());
    }
    Written.show(
        session,
        updated.version() == existing.version() ? "unchanged" : "updated",
        FolderOptions.withoutFindings(updated));
  }

  private static void requireCurrentClone(
      SkillFolder folder, Manifest manifest, SkillView existing, boolean proposes) {
    if (!manifest.owner().equals(Manifest.CLONE)) {
      throw new Stop(
          folder.root()
              + " is a rendered copy, with paths where the skill has mentions; edit a `skillstream"
              + " clone`, or pass --force");
    } else if (manifest.version() != existing.version()) {
      throw new Stop(
          existing.slug()
              + " is at version "
              + existing.version()
              + ", and this folder is a clone of version "
              + manifest.version()
              + "; see `skillstream diff "
              + existing.slug()
              + " "
              + manifest.version()
              + " "
              + existing.version()
              + (proposes
                  ? "`, and make your edit in a new clone; with --force the proposal takes those"
                      + " changes back"
                  : "`, or pass --force to overwrite it"));
    }
  }
}

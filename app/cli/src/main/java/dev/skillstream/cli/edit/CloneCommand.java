package dev.skillstream.cli.edit;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.cli.shared.Written;
import dev.skillstream.folder.FolderLock;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Rendering;
import dev.skillstream.message.SkillView;
import dev.skillstream.report.Stop;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class CloneCommand {
  private CloneCommand() {}

  @Command(
      name = "clone",
      description = "Write a skill into a folder, to edit and update from.",
      footer = {"  skillstream clone acme/review --to ./review"})
  static void run(
      @Mixin SkillArgument skill,
      @Option(
              names = "--to",
              paramLabel = "DIR",
              description = "Default: a folder named as its slug.")
          @Nullable Path to,
      @Option(names = "--force", description = "Overwrite files that are there.") boolean force,
      @Mixin Session session)
      throws IOException {
    SkillView remote = session.api().get(skill.address(), SkillView.class);
    Path folder = to != null ? to : FolderWriter.inside(Path.of(""), remote.slug());
    Map<String, FolderWriter.Wanted> files = Rendering.editable(session.store().stored(remote));
    try (FolderLock lock = FolderLock.take(folder, session.terminal)) {
      Manifest manifest = Manifest.in(folder);
      if (manifest != null
          && !manifest.isVacant()
          && !manifest.skillId().equals(remote.id())
          && !force) {
        throw new Stop(folder + " holds another skill; pass --force to replace it");
      }
      new FolderWriter(folder, force)
          .write(files, Manifest.of(Manifest.CLONE, remote.id(), remote.version(), files));
    }
    session.show(
        new Cloned(Written.of(remote), folder.toString()),
        () -> {
          session.terminal.say(
              "cloned " + remote.slug() + " (version " + remote.version() + ") into " + folder);
          session.terminal.table(
              remote.targets().stream()
                  .filter(target -> !target.skillId().equals(remote.id()))
                  .map(
                      target ->
                          List.of(
                              "  " + target.type().token(target.id()),
                              target.skillSlug() + "/" + target.path()))
                  .toList());
        });
  }

  private record Cloned(@JsonUnwrapped Written skill, String folder) {}
}

package dev.skillstream.transfer;

import dev.skillstream.folder.FolderLock;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Rendering;
import dev.skillstream.message.SkillView;
import dev.skillstream.report.Reporter;
import dev.skillstream.report.Steps;
import dev.skillstream.stored.SkillStore;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a vault's skills as plain folders, each named as its slug. */
public record Exporter(SkillStore store, Reporter reporter, boolean force) {
  public Tally run(String vault, @Nullable Instant at, Path root) throws IOException {
    List<SkillView.Listed> skills = store.list(vault, at);
    Tally tally = new Tally(reporter);
    try (FolderLock lock = FolderLock.take(root, reporter);
        Steps progress = reporter.progress("Exporting", skills.size())) {
      tally.forEach(
          skills,
          listed -> listed.item().slug(),
          progress,
          listed -> {
            SkillView skill = store.get(listed.item().id(), at, true);
            Map<String, FolderWriter.Wanted> files = Rendering.exported(store.stored(skill));
            boolean changed =
                new FolderWriter(FolderWriter.inside(root, skill.slug()), force)
                    .write(files, Manifest.of(Manifest.EXPORT, skill.id(), skill.version(), files));
            tally.record(skill.slug(), changed ? "exported" : "unchanged", skill.id());
          });
    }
    return tally;
  }
}

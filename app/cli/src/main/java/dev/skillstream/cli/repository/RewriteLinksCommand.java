package dev.skillstream.cli.repository;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.diff.UnifiedDiff;
import dev.skillstream.folder.Encodings;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.LinkRewriter;
import dev.skillstream.report.Wording;
import dev.skillstream.screening.Screen;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class RewriteLinksCommand {
  private RewriteLinksCommand() {}

  @Command(
      name = "rewrite-links",
      description = "Turn links to a skill's own files into mentions, in place.",
      footer = {"  skillstream rewrite-links ./imported-skill --dry-run"})
  static int run(
      @Parameters(paramLabel = "DIR") Path root,
      @Option(names = "--dry-run", description = "Print a diff, and change nothing.")
          boolean dryRun,
      @Mixin Session session)
      throws IOException {
    List<Rewritten> changed = new ArrayList<>();
    boolean failed = false;
    for (Path path : FolderWalk.skillsUnder(root)) {
      SkillFolder skill = SkillFolder.read(path);
      if (skill.header().isEmpty()) {
        skill
            .findings()
            .forEach(
                finding -> session.terminal.report(finding.under(FolderWalk.placeOf(root, path))));
        failed = true;
        continue;
      }
      for (Map.Entry<String, Encodings.Decoded> text : skill.texts(new ArrayList<>()).entrySet()) {
        String header = text.getKey().equals(Drafts.MAIN_FILE) ? skill.header() : "";
        Path file = skill.files().getOrDefault(text.getKey(), skill.main());
        String before = header + text.getValue().text();
        String after =
            header + LinkRewriter.rewrite(text.getValue().text(), text.getKey(), skill::draftFor);
        // A linked file is rewritten where it really lies.
        LinkRewriter.unhandledWikiLinks(before, text.getKey(), skill::draftFor)
            .forEach(
                link ->
                    session.terminal.remark(
                        "note",
                        text.getKey()
                            + ": "
                            + before.substring(link.start(), link.end())
                            + " stays as it is; of wiki links, only [[path]] alone becomes a"
                            + " mention"));
        if (!after.equals(before) && !Files.isSymbolicLink(file)) {
          String name = FolderWalk.relative(Files.isDirectory(root) ? root : path, file);
          changed.add(new Rewritten(name, Screen.masked(UnifiedDiff.of(name, before, after))));
          if (!dryRun) {
            Encodings.replaceText(file, after);
          }
        }
      }
    }
    session.show(
        changed,
        () -> {
          changed.forEach(
              file -> session.terminal.print(dryRun ? file.diff : "rewrote " + file.file + "\n"));
          session.terminal.note(
              Wording.count(changed.size(), "file") + (dryRun ? " would change" : " changed"));
        });
    return failed ? 1 : 0;
  }

  private record Rewritten(String file, String diff) {}
}

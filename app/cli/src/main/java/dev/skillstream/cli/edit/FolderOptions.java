package dev.skillstream.cli.edit;

import dev.skillstream.cli.shared.Consent;
import dev.skillstream.cli.shared.IgnoreOption;
import dev.skillstream.cli.shared.Strictness;
import dev.skillstream.cli.shared.YesOption;
import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Ignored;
import dev.skillstream.folder.Linker;
import dev.skillstream.folder.Plugins;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.folder.Validation;
import dev.skillstream.message.SkillView;
import dev.skillstream.report.Stop;
import dev.skillstream.screening.Allowances;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that create and update share. */
final class FolderOptions {
  @Option(
      names = "--from",
      required = true,
      paramLabel = "DIR",
      description = "The skill's folder.")
  Path root;

  @Option(names = "--slug", paramLabel = "SLUG", description = "The slug to give it.")
  @Nullable String slug;

  @Mixin Strictness strictness;
  @Mixin IgnoreOption ignore;

  @Mixin YesOption yes;

  @Option(names = "--dry-run", description = "Have the server check it, and store nothing.")
  boolean dryRun;

  SkillFolder read(Terminal terminal) throws IOException {
    Ignored ignored = ignore.of(terminal);
    List<Path> skills = FolderWalk.skillsUnder(root, ignored, new ArrayList<>());
    if (skills.size() > 1) {
      throw new Stop(
          root
              + " holds "
              + skills.size()
              + " skills; name the folder of one, or use `skillstream import`");
    }
    return new Plugins(root).place(SkillFolder.read(skills.get(0), ignored));
  }

  void validate(SkillFolder folder, Linker.Neighbours neighbours, Terminal terminal)
      throws IOException {
    List<Finding> findings = Validation.of(folder, neighbours);
    findings.forEach(terminal::report);
    if (strictness.failing(findings) > 0) {
      throw new Stop("validation failed, so nothing was stored" + strictness.hint(findings));
    }
  }

  /** Stops unless what was found may be sent. Under --strict, it may not. */
  void screen(List<Finding> found, Terminal terminal) throws IOException {
    if (!found.isEmpty() && strictness.failsOnNotes()) {
      found.forEach(terminal::report);
      throw new Stop("validation failed, so nothing was stored");
    }
    new Consent(terminal, yes).require(found);
  }

  /** {@link #screen} has told of the findings already, with the lines that they have on disk. */
  static SkillView withoutFindings(SkillView written) {
    return written.with(
        Stream.ofNullable(written.warnings())
            .flatMap(List::stream)
            .filter(warning -> !warning.contains(Allowances.KEY))
            .toList());
  }
}

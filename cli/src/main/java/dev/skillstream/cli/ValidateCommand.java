package dev.skillstream.cli;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.folder.Validation;
import dev.skillstream.terminal.Finding;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

final class ValidateCommand {
  private ValidateCommand() {}

  @Command(
      name = "validate",
      description = "Check a skill folder, or a collection, without a server.",
      footer = {
        "  skillstream validate ./my-skill",
        "  skillstream validate ./skills --lenient --json"
      })
  static int run(
      @Parameters(paramLabel = "DIR") Path root,
      @Option(names = "--lenient", description = "Let warnings pass.") boolean lenient,
      @Mixin Session session)
      throws IOException {
    List<Finding> findings = new ArrayList<>();
    List<Path> skills = FolderWalk.skillsUnder(root, findings);
    Map<String, String> placesBySlug = new HashMap<>();
    for (Path path : skills) {
      String place = FolderWalk.placeOf(root, path);
      SkillFolder skill = SkillFolder.read(path);
      Validation.of(skill).forEach(finding -> findings.add(finding.under(place)));
      String first = skill.isReadable() ? placesBySlug.putIfAbsent(skill.slug(), place) : null;
      if (first != null) {
        findings.add(
            Finding.error(
                first + " has the same slug, \"" + skill.slug() + "\"",
                place,
                "give one of them another name, or a `slug:` in its frontmatter"));
      }
    }
    long failing = findings.stream().filter(finding -> finding.fails(lenient)).count();
    session.show(
        new Verdict(failing == 0, skills.size(), findings),
        () -> {
          findings.forEach(finding -> finding.print(session.terminal));
          boolean onlyWarnings = findings.stream().noneMatch(finding -> finding.fails(true));
          session.terminal.say(
              failing == 0
                  ? "validation passed: " + Terminal.count(skills.size(), "skill")
                  : "validation failed: "
                      + Terminal.count(failing, "problem")
                      + (onlyWarnings ? "; --lenient lets warnings pass" : ""));
        });
    return failing == 0 ? 0 : 1;
  }

  private record Verdict(boolean valid, int skills, List<Finding> problems) {}
}

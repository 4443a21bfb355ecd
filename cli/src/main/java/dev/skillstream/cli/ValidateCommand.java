package dev.skillstream.cli;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Mirrors;
import dev.skillstream.folder.NameTable;
import dev.skillstream.folder.Siblings;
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
      @Mixin Strictness strictness,
      @Mixin Session session)
      throws IOException {
    List<Finding> findings = new ArrayList<>();
    List<SkillFolder> skills =
        Mirrors.leaveOut(
            root,
            FolderWalk.skillsUnder(root, findings).stream().map(SkillFolder::read).toList(),
            findings);
    Siblings siblings = new Siblings(skills);
    NameTable<SkillFolder> names = NameTable.of(skills);
    Map<String, String> placesBySlug = new HashMap<>();
    for (SkillFolder skill : skills) {
      String place = FolderWalk.placeOf(root, skill.root());
      Validation.of(skill, siblings.of(skill))
          .forEach(finding -> findings.add(finding.under(place)));
      // A skill that is checked by itself may well name its neighbours.
      if (skill.isReadable() && !skill.root().equals(root)) {
        Validation.dangling(skill, names).forEach(finding -> findings.add(finding.under(place)));
      }
      String first = skill.isReadable() ? placesBySlug.putIfAbsent(skill.slug(), place) : null;
      if (first != null) {
        findings.add(
            Finding.error(
                first + " has the same slug, \"" + skill.slug() + "\"",
                place,
                "give one of them another name, or a `slug:` in its frontmatter"));
      }
    }
    long failing = strictness.failing(findings);
    session.show(
        new Verdict(failing == 0, skills.size(), findings),
        () -> {
          findings.forEach(finding -> finding.print(session.terminal));

          session.terminal.say(
              failing == 0
                  ? "validation passed: " + Terminal.count(skills.size(), "skill")
                  : "validation failed: "
                      + Terminal.count(failing, "problem")
                      + strictness.hint(findings));
        });
    return failing == 0 ? 0 : 1;
  }

  private record Verdict(boolean valid, int skills, List<Finding> problems) {}
}

package dev.skillstream.folder;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.MentionFault;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.terminal.Finding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The checks that need no server: mention syntax, targets, and that every resource is mentioned.
 */
public final class Validation {
  private static final List<String> COVERED = List.of("references/", "scripts/", "assets/");

  private Validation() {}

  /** Everything wrong with a folder, including what reading it brought up. */
  public static List<Finding> of(SkillFolder skill) throws IOException {
    List<Finding> findings = new ArrayList<>(skill.findings());
    if (skill.header().isEmpty()) {
      return findings;
    }
    Set<String> mentioned = new HashSet<>();
    skill
        .texts(findings)
        .forEach(
            (path, text) -> {
              for (Mention mention : Mentions.scan(text)) {
                String target =
                    mention.form() == Mention.Form.DRAFT
                        ? Drafts.resolve(
                            mention.value(),
                            known ->
                                known.equals(Drafts.MAIN_FILE) || skill.files().containsKey(known)
                                    ? known
                                    : null)
                        : null;
                if (target != null && !target.equals(path)) {
                  mentioned.add(target);
                } else if (target == null
                    && (mention.form() == Mention.Form.DRAFT
                        || mention.form() == Mention.Form.MALFORMED)) {
                  MentionFault fault = MentionFault.of(mention, false);
                  findings.add(
                      new Finding(
                          Finding.Severity.ERROR,
                          fault.message(),
                          path,
                          skill.lineInFile(path, mention.line()),
                          mention.writtenIn(text),
                          fault.fix()));
                }
              }
            });
    skill.files().keySet().stream()
        .filter(path -> COVERED.stream().anyMatch(path::startsWith) && !mentioned.contains(path))
        .forEach(
            path ->
                findings.add(
                    Finding.warning(
                        "resource file has no mentions",
                        path,
                        null,
                        "add " + Drafts.token(path) + " in SKILL.md or another resource")));
    return findings;
  }
}

package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.finding.Finding;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.MentionFault;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.OwnFiles;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.mentions.WrittenPath;
import dev.skillstream.mentions.WrittenPaths;
import dev.skillstream.wire.Constraints;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The checks that need no server: what the server would refuse, mentions, and what would trouble an
 * agent or another system.
 */
public final class Validation {
  private static final List<String> COVERED = List.of("references/", "scripts/", "assets/");
  private static final Pattern NOT_ON_WINDOWS =
      Pattern.compile(
          "(?i)(^|/)(con|prn|aux|nul|com[1-9]|lpt[1-9])(\\.[^/]*)?(/|$)|[<>:\"|?*]|[. ](/|$)");
  private static final Pattern ANCHOR = Pattern.compile("[}>]/|\\$\\w++/|@\\S");
  private static final int STORED_MENTION = TargetType.RESOURCE.token(Reserved.DIRECTORY).length();

  private final SkillFolder skill;
  private final List<Finding> findings;
  private final Set<String> mentioned = new HashSet<>();
  private long mentions;

  private Validation(SkillFolder skill) {
    this.skill = skill;
    findings = new ArrayList<>(skill.findings());
  }

  /** Everything wrong with a folder, including what reading it brought up. */
  public static List<Finding> of(SkillFolder skill, Linker.Neighbours neighbours)
      throws IOException {
    Validation validation = new Validation(skill);
    if (!skill.header().isEmpty()) {
      validation.checkFields();
      validation.checkPaths();
      Map<String, LinkedText> texts = Linker.link(skill, neighbours, null, validation.findings);
      texts.forEach(
          (path, text) -> {
            validation.checkText(path, text.text());
            validation.checkCode(path, text.written());
          });
      validation.findings.addAll(Headings.missing(skill, texts));
      validation.checkWhole();
    }
    return validation.findings;
  }

  /**
   * The first thing that the server would refuse, as far as that can be told here; null if none.
   */
  public static @Nullable Finding firstError(SkillFolder skill) throws IOException {
    Validation validation = new Validation(skill);
    if (skill.isReadable()) {
      validation.checkFields();
      validation.checkPaths();
      for (Map.Entry<String, Encodings.Decoded> file : skill.texts(new ArrayList<>()).entrySet()) {
        if (!file.getValue().guessed()) {
          validation.checkText(file.getKey(), file.getValue().text());
        }
      }
    }
    return validation.findings.stream()
        .filter(finding -> finding.isAtLeast(Finding.Severity.ERROR))
        .findFirst()
        .orElse(null);
  }

  /** Notes on what the store takes, but an agent or another system may not. */
  public static List<Finding> portability(SkillFolder skill) {
    List<Finding> notes = new ArrayList<>();
    if (!Constraints.isSlug(skill.name())) {
      notes.add(
          onMainFile(
              "invalid-name",
              "agents that follow the Agent Skills specification refuse this name, which "
                  + Constraints.SLUG_RULE,
              "write `name: " + skill.slug() + "`; `sync --agent` does so in its copy"));
    }
    if (skill.body().contains("CLAUDE_PLUGIN_ROOT")) {
      notes.add(
          onMainFile(
              "plugin-root",
              "CLAUDE_PLUGIN_ROOT is set only inside a plugin, and files outside the skill's folder"
                  + " are not imported",
              "move those files into the skill, and name them by their paths in it"));
    }
    if (skill.description().matches("(?s).*[<>].*")) {
      notes.add(
          onMainFile(
              "angle-bracket",
              "the description holds an angle bracket, which some agents' validators refuse",
              "reword it without < and >"));
    }
    for (String path : skill.files().keySet()) {
      if (NOT_ON_WINDOWS.matcher(path).find()) {
        String message = "Windows cannot hold a file of this name";
        notes.add(Finding.note("windows-file-name", message, path, null, "rename the file"));
      }
    }
    return notes;
  }

  private static Finding onMainFile(String code, String message, String fix) {
    return Finding.note(code, message, Drafts.MAIN_FILE, null, fix);
  }

  private void checkFields() {
    findings.addAll(portability(skill));
    refuseLong("name", skill.name(), Limits.NAME_LENGTH);
    refuseLong("description", skill.description(), Limits.DESCRIPTION_LENGTH);
    if (!Constraints.isOneLine(skill.name()) || skill.description().indexOf('\0') >= 0) {
      findings.add(
          Finding.error(
              "control-character",
              "the name or the description holds a control character",
              Drafts.MAIN_FILE,
              "remove it"));
    }
    // As JSON, a character takes at most six bytes. Writing it is slow to start, so it is avoided.
    if (skill.header().contains("*") || skill.header().length() > Limits.JSON_SIZE / 8) {
      refuseOver(
          "frontmatter",
          skill.frontmatter().toString().getBytes(UTF_8).length,
          Limits.JSON_SIZE,
          "bytes",
          Drafts.MAIN_FILE);
    }
  }

  private void checkPaths() {
    BiConsumer<String, String> refuse =
        (path, fault) ->
            findings.add(
                Finding.error(
                    "invalid-path", "path \"" + path + "\" " + fault, path, "rename the file"));
    for (String path : skill.files().keySet()) {
      Optional.ofNullable(Constraints.faultOfPath(path))
          .ifPresent(fault -> refuse.accept(path, fault));
    }
    Constraints.findClashes(skill.files().keySet(), path -> "\"" + path + "\"", refuse);
  }

  private void checkText(String path, String text) {
    long size = text.getBytes(UTF_8).length;
    long stored = size;
    long count = 0;
    for (Mention mention : Mentions.scan(text)) {
      count += mention.form() == Mention.Form.ESCAPED ? 0 : 1;
      String target =
          mention.form() == Mention.Form.DRAFT
              ? Drafts.resolve(
                  mention.value(),
                  known ->
                      known.equals(Drafts.MAIN_FILE) || skill.files().containsKey(known)
                          ? known
                          : null)
              : null;
      if (target != null) {
        stored +=
            (target.equals(Drafts.MAIN_FILE)
                    ? TargetType.SKILL.token(Reserved.DIRECTORY).length()
                    : STORED_MENTION)
                - mention.writtenIn(text).getBytes(UTF_8).length;
        mentioned.add(target.equals(path) ? "" : target);
      } else if (mention.form() == Mention.Form.DRAFT || mention.form() == Mention.Form.MALFORMED) {
        MentionFault fault = MentionFault.of(mention, false);
        findings.add(
            new Finding(
                Finding.Severity.ERROR,
                "invalid-mention",
                fault.message(),
                path,
                skill.lineInFile(path, mention.line()),
                mention.writtenIn(text),
                fault.fix()));
      }
    }
    mentions += count;
    refuseOver("the file", count, Limits.FILE_MENTIONS, "mentions", path);
    refuseOver("the file", Math.max(size, stored), Limits.MARKDOWN_SIZE, "bytes", path);
  }

  /**
   * A file that is named in code, through a variable or its skill's folder, or with an @ counts as
   * mentioned.
   */
  private void checkCode(String path, String text) {
    Set<String> paths = skill.files().keySet();
    OwnFiles.find(text, path, paths, skill.slug()).forEach(name -> mentioned.add(name.path()));
    for (WrittenPath written :
        WrittenPaths.find(
            ANCHOR.matcher(text).find() || text.contains(skill.folderName() + "/") ? text : "",
            true)) {
      if (written.anchor() != WrittenPath.Anchor.NONE
          || written.path().contains(skill.folderName() + "/")) {
        Optional.ofNullable(OwnFiles.resolve(FilePaths.decode(written.path()), path, paths))
            .ifPresent(mentioned::add);
      }
    }
    for (Name name : OwnFiles.missing(text, path, paths)) {
      String message = "the skill has no file " + name.key();
      int line = skill.lineInFile(path, name.line());
      findings.add(
          Finding.note("missing-file", message, path, line, "add the file, or correct the path"));
    }
  }

  private void checkWhole() {
    refuseOver("the skill", mentions, Limits.SKILL_MENTIONS, "mentions", null);
    for (String path : skill.files().keySet()) {
      if (COVERED.stream().anyMatch(path::startsWith) && !mentioned.contains(path)) {
        String fix =
            "add "
                + (inGit()
                    ? "a link such as ["
                        + path.substring(path.lastIndexOf('/') + 1)
                        + "]("
                        + FilePaths.readable(path)
                        + ") in SKILL.md"
                    : Drafts.token(path) + " in SKILL.md or another resource");
        findings.add(
            Finding.warning("unmentioned-file", "resource file has no mentions", path, null, fix));
      }
    }
  }

  /** Agents read a repository's skills as they are, and would make nothing of a draft mention. */
  private boolean inGit() {
    return !Manifest.existsIn(skill.root())
        && FolderWalk.upFrom(skill.absolute())
            .anyMatch(above -> Files.exists(above.resolve(".git")));
  }

  private void refuseLong(String field, String value, int limit) {
    refuseOver(
        field, value.codePointCount(0, value.length()), limit, "characters", Drafts.MAIN_FILE);
  }

  private void refuseOver(
      String what, long figure, long limit, String unit, @Nullable String file) {
    if (figure > limit) {
      findings.add(
          Finding.error(
              "too-large",
              Limits.exceeded(what, figure, limit, unit),
              file,
              "shorten or split it"));
    }
  }
}

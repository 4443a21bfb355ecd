package dev.skillstream.review;

import static java.util.Objects.requireNonNull;

import dev.skillstream.finding.Finding;
import dev.skillstream.frontmatter.Deprecation;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.OwnFiles;
import dev.skillstream.mentions.WrittenPath;
import dev.skillstream.naming.Meaning;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What is wrong with one place, whatever the history: it leads nowhere, or could mean several.
 *
 * @param sure whether it is a mistake, and not an example or a path in the reader's own project
 */
record Fault(String code, String message, String fix, boolean sure) {
  private static final Pattern FILE = Pattern.compile("(?s).*\\.\\w{1,8}|\\.\\.?/.*\\w.*");
  private static final Pattern PLACEHOLDER =
      Pattern.compile(
          "(?i)[{}<>$*|…]|\\.\\.\\.|path/to|(?<![a-z])(?:your|my)[-_]|(?<![a-z])(?:foo|xxx+|yyyy|nnn+)(?![a-z])|^www\\.|\\.(?:com|org|io|dev)$");
  private static final Pattern TEMPLATE = Pattern.compile("(?i)(?:^|/)assets/|template");

  /** Null if nothing is wrong. {@code lead} is what the place leads to in that snapshot. */
  static @Nullable Fault of(
      Place place, SourceText text, Origin origin, @Nullable Lead lead, Snapshot in) {
    WrittenPath path = place.path();
    if (origin.role() == Role.DOCUMENT) {
      return null;
    } else if (path == null) {
      return lead == null ? ofName(place, origin, in) : null;
    } else if (lead != null && lead.via() == Lead.Via.TREE) {
      return ofHeading(path, origin, lead, in);
    }
    boolean intoSkills = place.guess() != null || path.path().contains("skills/");
    if (origin.role() == Role.INSTRUCTIONS && !intoSkills) {
      return null;
    } else if (place.isLink()) {
      return ofLink(place, text, origin, lead, intoSkills);
    } else if (lead != null) {
      return null;
    }
    boolean anchored =
        (path.anchor() == WrittenPath.Anchor.SKILL || path.anchor() == WrittenPath.Anchor.PLUGIN)
            && !in.basesOf(path, "", origin).isEmpty();
    if ((anchored
            && FILE.matcher(path.path()).matches()
            && !PLACEHOLDER.matcher(path.path()).find())
        || isOwnFile(path, text)) {
      String owner = path.anchor() == WrittenPath.Anchor.PLUGIN ? "plugin" : "skill";
      return new Fault(
          "missing-file",
          "the " + owner + " has no file " + FilePaths.normalize(path.path()),
          "add the file, or correct the path",
          false);
    }
    return place.guess() == null ? null : ofName(place, origin, in);
  }

  /**
   * For a place that a change has written. Null unless it leads to a deprecated skill from one that
   * is not its replacement.
   */
  static @Nullable Fault ofDeprecated(Origin origin, Lead lead) {
    PlacedSkill target = lead.skill();
    Deprecation deprecation =
        target == null
                || origin.role() == Role.DOCUMENT
                || origin.role() == Role.MANIFEST
                || target.place().equals(origin.skill())
            ? null
            : Deprecation.in(target.folder().frontmatter());
    if (target == null || deprecation == null) {
      return null;
    }
    String next = deprecation.replacedBy();
    return next != null && ("/" + origin.skill()).endsWith("/" + next)
        ? null
        : new Fault(
            "deprecated-skill",
            "this is a new use of " + target.slug() + ", which is deprecated",
            next == null ? "do without it" : "use " + next + " instead",
            false);
  }

  private static boolean isOwnFile(WrittenPath path, SourceText text) {
    return text.origin().role() == Role.SKILL
        && path.setting() == WrittenPath.Setting.SPAN
        && !OwnFiles.missing(
                text.content()
                    .substring(
                        Math.max(0, path.start() - 1),
                        Math.min(text.content().length(), path.end() + 1)),
                text.file(),
                text.named().paths())
            .isEmpty();
  }

  private static @Nullable Fault ofLink(
      Place place, SourceText text, Origin origin, @Nullable Lead lead, boolean intoSkills) {
    String path = requireNonNull(place.path()).path();
    if (origin.role() == Role.MANIFEST) {
      return new Fault(
          "dead-link",
          "the manifest lists " + path + ", which is not there",
          "correct the path, or remove the entry",
          true);
    } else if (!FILE.matcher(path).matches()
        || place.anchor() == WrittenPath.Anchor.ELSEWHERE
        || place.anchor() == WrittenPath.Anchor.PROJECT) {
      return null;
    }
    boolean leavesTheTree =
        FilePaths.normalize(PlacedSkill.parentOf(origin.path()) + "/" + path).startsWith("..");
    boolean meant =
        origin.role() == Role.SKILL
            ? !TEMPLATE.matcher(text.file()).find() && !Role.isHistory(text.file())
            : intoSkills || place.anchor() != WrittenPath.Anchor.NONE;
    boolean worksInstalled = lead != null && (!lead.isWholeSkill() || place.name().path() == null);
    return new Fault(
        "dead-link",
        "the link to " + path + " names no file",
        "add the file, or correct the link",
        meant && !worksInstalled && !leavesTheTree && !PLACEHOLDER.matcher(path).find());
  }

  private static @Nullable Fault ofHeading(
      WrittenPath path, Origin origin, Lead lead, Snapshot in) {
    if (path.heading() == null
        || !lead.path().endsWith(".md")
        || (lead.skill() == null && origin.role() == Role.INSTRUCTIONS)
        || in.hasHeading(lead.path(), path.heading())) {
      return null;
    }
    PlacedSkill owner = lead.skill();
    String file =
        owner != null && owner.place().equals(origin.skill())
            ? owner.fileOf(lead.path())
            : path.path();
    return new Fault(
        "missing-heading",
        file + " has no heading #" + FilePaths.decode(path.heading()),
        "link to one of its headings, or to the whole file",
        false);
  }

  private static @Nullable Fault ofName(Place place, Origin origin, Snapshot in) {
    Name name = place.name();
    Meaning.Kind kind = in.meaningOf(place, origin).kind();
    if (in.isPart(name)) {
      return null;
    } else if (kind == Meaning.Kind.AMBIGUOUS
        && requireNonNull(place.guess()).certainty() != Guess.Certainty.DOUBTFUL) {
      return new Fault(
          "ambiguous-name",
          "several skills are called \"" + name.key() + "\"",
          "say which is meant, as in PLUGIN:" + name.key(),
          false);
    } else if (kind != Meaning.Kind.MISSING || !name.plain()) {
      return null;
    }
    String nearest = in.names.nearest(name.key());
    return new Fault(
        "dangling-name",
        "dangling name: "
            + (name.prefix() == null ? "the collection" : "the plugin " + name.prefix())
            + " has no skill \""
            + name.key()
            + "\"",
        nearest == null
            ? "add that skill, or reword the text"
            : nearest.equals(name.key())
                ? "a skill outside that plugin has this name"
                : "did you mean " + nearest + "?",
        false);
  }

  /**
   * A dead link is only a note among old faults, and a mistake when someone has just written it.
   */
  Finding at(Place place, Origin origin, boolean isNew) {
    Finding.Severity severity = isNew && sure ? Finding.Severity.WARNING : Finding.Severity.NOTE;
    return new Finding(severity, code, message, origin.path(), place.line(), null, fix);
  }
}

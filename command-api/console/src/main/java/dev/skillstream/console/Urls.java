package dev.skillstream.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.message.End;
import dev.skillstream.message.ReferenceView;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.skill.NameWarnings;
import java.net.URLEncoder;

/** The addresses of pages, for templates and redirects. */
public final class Urls {
  private Urls() {}

  public static String vault(String slug) {
    return "/vaults/" + slug;
  }

  public static String skill(String id) {
    return "/vault/skills/" + id;
  }

  public static String proposal(String id) {
    return "/proposals/" + id;
  }

  public static String file(String skillId, String path) {
    return skill(skillId) + "/resources/" + FilePaths.urlEncoded(path);
  }

  public static String raw(String skillId, String path) {
    return skill(skillId) + "/raw/" + FilePaths.urlEncoded(path);
  }

  public static String of(End end) {
    String path = end.path();
    return path == null ? skill(end.skillId()) : file(end.skillId(), path);
  }

  /** The line of a text, counted as in an export. */
  public static String line(String skillId, String path, int line) {
    return lines(skillId, path) + "#L" + line;
  }

  public static String lines(String skillId, String path) {
    return skill(skillId) + "/lines/" + FilePaths.urlEncoded(path);
  }

  /** The place that holds a reference. */
  public static String of(ReferenceView reference) {
    String path = reference.sourcePath();
    Integer line = reference.line();
    if (path != null && line != null) {
      return line(reference.sourceSkillId(), path, line);
    }
    return path == null || path.equals(Drafts.MAIN_FILE)
        ? skill(reference.sourceSkillId())
        : file(reference.sourceSkillId(), path);
  }

  /** A place that is written as slug/path:line. */
  public static String place(String vault, String place) {
    return vault(vault) + "/place?at=" + query(place);
  }

  /** A skill by its slug, which may have its vault's before it. */
  public static String named(String address) {
    String[] parts = address.split("[/:]", 2);
    return "/skills/"
        + query(parts[parts.length - 1])
        + (parts.length == 1 ? "" : "?vault=" + query(parts[0]));
  }

  public static String query(String value) {
    return URLEncoder.encode(value, UTF_8);
  }

  /**
   * The page of a skill that has just been written: with what its new names strand, if anything.
   */
  static String saved(Visit visit, Outcome outcome) {
    return skill(outcome.getIds().get(0))
        + (visit.proposes() || NameWarnings.of(visit.reads(), visit.caller(), outcome).isEmpty()
            ? ""
            : "?saved=1");
  }
}

package dev.skillstream.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.mentions.FilePaths;
import dev.skillstream.message.End;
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

  public static String query(String value) {
    return URLEncoder.encode(value, UTF_8);
  }

  /**
   * The page of a skill that has just been written: with what its new names strand, if anything.
   */
  static String saved(Visit visit, Outcome outcome) {
    return skill(outcome.getIds().get(0))
        + (NameWarnings.of(visit.reads(), visit.caller(), outcome).isEmpty() ? "" : "?saved=1");
  }
}

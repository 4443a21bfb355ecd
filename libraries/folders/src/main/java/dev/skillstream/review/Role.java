package dev.skillstream.review;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.PluginManifest;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a text is to the skills of its repository, which says how much its references weigh. */
enum Role {
  SKILL,
  /** An agent, a command or a hook. */
  PART,
  MANIFEST,
  /** What an agent reads in every session, such as AGENTS.md. */
  INSTRUCTIONS,
  /** What only people read, such as a README. */
  DOCUMENT;

  private static final Pattern IN_PART =
      Pattern.compile("(?s)(?:(.*?)/)??(agents|commands|hooks)/(.+)");
  private static final Pattern PART_TEXT = Pattern.compile("(?is).*\\.(?:md|toml)");
  private static final Pattern HOOK =
      Pattern.compile("(?is)[^.]*+|.*\\.(?:json|sh|bash|ps1|py|[cm]?[jt]s)");
  private static final Pattern INSTRUCTION =
      Pattern.compile(
          "(?s)(?:.*/)?(?:(?:AGENTS|CLAUDE|GEMINI)(?:\\.local|\\.override)?\\.md|\\.cursorrules|\\.windsurfrules"
              + "|copilot-instructions\\.md|[^/]+\\.(?:instructions|prompt)\\.md|\\.\\w+/rules/.+\\.mdc?)");
  private static final Pattern HISTORY =
      Pattern.compile(
          "(?is)(?:.*/)?(?:(?:change-?log|release[-_]?notes)[^/]*|(?:changes|history|versions)\\.md|\\.changeset/.*)");
  private static final Pattern README = Pattern.compile("(?is)(?:.*/)?readme[^/]*");
  private static final Pattern EXAMPLES =
      Pattern.compile(
          "(?s)(?:.*/)?(?:tests?|__tests__|fixtures|testdata|examples?|templates?|docs?|archived?|deprecated)/.*");

  /**
   * The role of a file outside every skill; null if it is not read.
   *
   * @param isPlugin says whether agents load the agents, commands and hooks of a folder
   */
  static @Nullable Role of(String path, Predicate<String> isPlugin) {
    if (isHistory(path)) {
      return null;
    }
    Matcher part = IN_PART.matcher(path);
    if (part.matches()
        && !README.matcher(path).matches()
        && !INSTRUCTION.matcher(path).matches()
        && (part.group(2).equals("hooks") ? HOOK : PART_TEXT).matcher(part.group(3)).matches()
        && isPlugin.test(pluginFolderOf(path))) {
      return PART;
    }
    Role role =
        PluginManifest.homeOf(path) != null
            ? MANIFEST
            : INSTRUCTION.matcher(path).matches() ? INSTRUCTIONS : null;
    boolean example =
        role != null
            && EXAMPLES.matcher(path).matches()
            && !isPlugin.test(
                requireNonNullElse(PluginManifest.homeOf(path), PlacedSkill.parentOf(path)));
    return role != null && !example ? role : path.endsWith(".md") ? DOCUMENT : null;
  }

  /** The folder that holds the agents, commands or hooks which a path lies in. */
  static String pluginFolderOf(String path) {
    Matcher part = IN_PART.matcher(path);
    return part.matches() ? requireNonNullElse(part.group(1), "") : "";
  }

  /** Whether people rather than agents read a file, also one of a skill. */
  static boolean isForPeople(String path) {
    return README.matcher(path).matches() || isHistory(path);
  }

  static boolean isHistory(String path) {
    return HISTORY.matcher(path).matches();
  }

  /** Plans and reports tell of the past in their words, so only their links should still work. */
  static boolean hasOnlyLinks(Origin origin) {
    return origin.role() == DOCUMENT
        && origin.path().contains("/")
        && !README.matcher(origin.path()).matches();
  }
}

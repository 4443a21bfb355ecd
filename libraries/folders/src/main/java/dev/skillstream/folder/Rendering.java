package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.SpelledPaths;
import dev.skillstream.wire.Contents;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The files that a stored skill becomes on disk, by path. The same skill always gives the same
 * bytes.
 */
public final class Rendering {
  private static final Pattern SIBLING = Pattern.compile("\\.\\./([a-z0-9-]++)(?![\\w.])");

  private Rendering() {}

  /** To edit: mentions of its own files become drafts, and all others stay as they are stored. */
  public static Map<String, FolderWriter.Wanted> editable(StoredSkill skill) {
    Map<String, String> paths = new HashMap<>();
    skill.idsByPath().forEach((path, id) -> paths.put(id, path));
    return files(skill, skill.header(), (path, text) -> Mentions.toDrafts(text, paths));
  }

  /**
   * For an export: folders are named as their slugs, and escaped mentions stay escaped, so that
   * importing it gives the same skills.
   */
  public static Map<String, FolderWriter.Wanted> exported(StoredSkill skill) {
    return exported(skill, slugsOf(skill));
  }

  /** As an export, among {@code folders} that are given by skill id, from this skill's parent. */
  public static Map<String, FolderWriter.Wanted> exported(
      StoredSkill skill, Map<String, String> folders) {
    return withPaths(skill, skill.header(), folders, false);
  }

  /** The slugs of a skill and of those that it mentions, by id. */
  public static Map<String, String> slugsOf(StoredSkill skill) {
    Map<String, String> folders = new HashMap<>(Map.of(skill.id(), skill.slug()));
    skill.targets().values().forEach(target -> folders.put(target.skillId(), target.skillSlug()));
    return folders;
  }

  /** Changes with any path, byte or executable bit of a rendering. */
  public static String digest(Map<String, FolderWriter.Wanted> files) {
    return Contents.hash(
        new TreeMap<>(files)
            .entrySet().stream()
                .map(
                    file ->
                        file.getValue().hash()
                            + (file.getValue().executable() ? " x " : " - ")
                            + file.getKey()
                            + "\n")
                .collect(Collectors.joining())
                .getBytes(UTF_8));
  }

  /** To read, among the {@code folders} that are given by skill id. */
  public static Map<String, FolderWriter.Wanted> plain(
      StoredSkill skill, Map<String, String> folders) {
    return withPaths(skill, skill.header(), folders, true);
  }

  /**
   * As {@link #plain}, and valid by the Agent Skills specification. Every way to an agent uses
   * this.
   */
  public static Map<String, FolderWriter.Wanted> forAgents(
      StoredSkill skill, Map<String, String> folders) {
    return withPaths(
        skill,
        AgentHeader.of(skill, requireNonNull(folders.get(skill.id()))).text(),
        folders,
        true);
  }

  /** The folder names in a text's paths that climb, such as b in {@code sh ../b/run.sh}. */
  public static List<String> foldersNamedIn(String text) {
    return SIBLING.matcher(text).results().map(match -> match.group(1)).distinct().toList();
  }

  private static Map<String, FolderWriter.Wanted> withPaths(
      StoredSkill skill, String header, Map<String, String> folders, boolean unescape) {
    SpelledPaths paths = new SpelledPaths(skill.idsByPath(), skill.targets(), folders::get);
    return files(
        skill,
        header,
        (path, text) ->
            paths.render(
                text, path, requireNonNull(skill.files().get(path)).facts().spellings(), unescape));
  }

  private static Map<String, FolderWriter.Wanted> files(
      StoredSkill skill, String header, BinaryOperator<String> render) {
    Map<String, FolderWriter.Wanted> files = new TreeMap<>();
    skill
        .files()
        .forEach(
            (path, file) -> {
              String text = file.text();
              if (text != null) {
                files.put(
                    path,
                    FolderWriter.Wanted.of(
                        file.facts()
                            .encode(
                                (path.equals(Drafts.MAIN_FILE)
                                        ? HeaderWriter.beforeBody(header, text)
                                        : "")
                                    + render.apply(path, text)),
                        file.stored().executable()));
              } else if (!OwnedFiles.isNote(path)) {
                files.put(path, file.stored());
              }
            });
    return files;
  }
}

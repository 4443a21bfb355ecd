package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.finding.Finding;
import dev.skillstream.frontmatter.HeaderReader;
import dev.skillstream.frontmatter.SkillNames;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.naming.Scopes;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a folder as a skill: lists its files, and takes its fields from SKILL.md. */
final class SkillReader {
  private static final int USUAL_DESCRIPTION = 1_024;

  private SkillReader() {}

  static SkillFolder read(Path root, Ignored ignored, List<Finding> findings) throws IOException {
    Path main = requireNonNull(FolderWalk.mainOf(root));
    String file = FolderWalk.relative(root, main);
    FolderWalk walk = new FolderWalk(root, ignored, findings);
    NavigableMap<String, Path> files = walk.files();
    if (files.remove(file) == null) {
      throw fatal(
          "link-leaves-skill",
          "the file is a link that leaves the skill",
          file,
          "put the file itself here");
    }
    if (!file.equals(Drafts.MAIN_FILE)) {
      findings.add(
          Finding.warning(
              "main-file-case", "read as SKILL.md", file, null, "rename the file to SKILL.md"));
    }
    noteInnerSkills(files.keySet(), file, findings);
    checkSizes(main, files);
    Encodings.Decoded decoded = Encodings.decode(Files.readAllBytes(main));
    if (decoded == null) {
      throw fatal(
          "not-text",
          "the file is not text in UTF-8, UTF-16 or Windows-1252",
          file,
          "save it as UTF-8");
    }
    SkillFolder.noteConversion(decoded, file, findings);
    String text = decoded.text();
    String header = text.substring(0, FrontmatterBlock.end(text));
    if (header.isEmpty()) {
      throw fatal(
          "no-frontmatter",
          "the file does not start with a frontmatter block",
          file,
          "start it with a line ---, then `name:` and `description:`, then another line ---");
    }
    ObjectNode fields = HeaderReader.read(header, file, findings);
    if (fields == null) {
      throw fatal(
          "invalid-frontmatter", "the skill cannot be read without its frontmatter", file, null);
    }
    String folder = String.valueOf(root.toAbsolutePath().normalize().getFileName());
    String name = SkillFolder.textOf(fields, "name").replaceAll("\\s*\\R\\s*|\\t", " ");
    String description = SkillFolder.textOf(fields, "description");
    if (description.isEmpty()
        && (fields.path("description").isNull() || !fields.has("description"))) {
      description = firstParagraph(text.substring(header.length()));
      if (!description.isEmpty()) {
        findings.add(
            Finding.warning(
                "no-description",
                "the frontmatter has no description, so the first paragraph is used",
                file,
                1,
                "add `description:` with what the skill does and when to use it"));
      }
    }
    if (name.isEmpty()) {
      findings.add(
          Finding.warning(
              "no-name",
              "the frontmatter has no name, so the folder's is used",
              file,
              1,
              "add `name: " + SkillNames.of(folder) + "`"));
      name = folder;
    }
    String plainSlug = slugOf(SkillFolder.textOf(fields, "slug"), name, folder, SkillNames::plain);
    String slug = slugOf(SkillFolder.textOf(fields, "slug"), name, folder, SkillNames::of);
    // A folder that we wrote has whatever name its user asked for.
    if (!folder.equals(name)
        && !SkillNames.plain(folder).equals(plainSlug)
        && !folder.equals(slug)
        && !Manifest.existsIn(root)) {
      findings.add(
          Finding.warning(
              "name-differs-from-folder",
              "the name differs from the folder's, \"" + folder + "\"",
              file,
              lineOf(header, "name"),
              "rename the folder to " + slug));
    }
    checkDescription(description, file, lineOf(header, "description"), findings);
    SkillFolder skill =
        new SkillFolder(
            root,
            main,
            slug,
            plainSlug,
            Scopes.NO_PLUGIN,
            header,
            fields,
            name,
            description,
            text.substring(header.length()),
            files,
            walk.skipped(),
            findings);
    if (!walk.skipped().isEmpty()) {
      skill.takeMentionedFiles(walk);
    }
    return skill;
  }

  /**
   * What Claude Code takes for a missing description. A text of headings alone gives the first of
   * them.
   */
  private static String firstParagraph(String body) {
    List<String> lines = body.lines().limit(200).map(String::strip).toList();
    String paragraph =
        lines.stream()
            .dropWhile(line -> line.isEmpty() || line.startsWith("#"))
            .takeWhile(line -> !line.isEmpty())
            .collect(Collectors.joining(" "));
    String text =
        paragraph.isEmpty() ? String.join(" ", lines).replace("#", "").strip() : paragraph;
    return Wording.cut(text, USUAL_DESCRIPTION).strip();
  }

  private static String slugOf(
      String given, String name, String folder, UnaryOperator<String> derive) {
    return Stream.of(SkillNames.plain(given), derive.apply(name), derive.apply(folder))
        .filter(candidate -> !candidate.isEmpty())
        .findFirst()
        .orElse("skill-" + Contents.hash(name.getBytes(UTF_8)).substring(0, 8));
  }

  private static void noteInnerSkills(Set<String> paths, String file, List<Finding> findings) {
    List<String> inner =
        paths.stream().filter(path -> path.endsWith("/" + Drafts.MAIN_FILE)).toList();
    if (!inner.isEmpty()) {
      String message =
          Wording.count(inner.size(), "skill")
              + " below it, such as "
              + inner.get(0)
              + ", will be read as files of this skill";
      findings.add(
          new Finding(
              Finding.Severity.SKIPPED,
              "inner-skills",
              message,
              file,
              null,
              null,
              "to read them as skills, name the folder that holds them"));
    }
  }

  /** The server would refuse these too; checking first spares reading them. */
  private static void checkSizes(Path main, Map<String, Path> files) throws IOException {
    if (files.size() > Limits.SKILL_FILES) {
      throw fatal(
          "too-large",
          Limits.exceeded("the skill", files.size(), Limits.SKILL_FILES, "or more files"),
          files.keySet().stream()
              .collect(
                  Collectors.groupingBy(
                      path -> path.substring(0, path.indexOf('/') + 1), Collectors.counting()))
              .entrySet()
              .stream()
              .max(Map.Entry.comparingByValue())
              .map(Map.Entry::getKey)
              .filter(fullest -> !fullest.isEmpty())
              .orElse(null),
          "move files out of the skill's folder");
    }
    Map<String, Path> all = new TreeMap<>(files);
    all.put(Drafts.MAIN_FILE, main);
    long total = 0;
    for (Map.Entry<String, Path> file : all.entrySet()) {
      long size = Files.size(file.getValue());
      int limit = file.getValue().equals(main) ? 4 * Limits.MARKDOWN_SIZE : Limits.FILE_SIZE;
      if (size > limit) {
        throw fatal(
            "too-large",
            Limits.exceeded("the file", size, limit, "bytes"),
            file.getKey(),
            "split the file, or move it out of the skill's folder");
      }
      total += size;
    }
    if (total > Limits.SKILL_SIZE) {
      throw fatal(
          "too-large",
          Limits.exceeded("the skill", total, Limits.SKILL_SIZE, "bytes"),
          null,
          "move files out of the skill's folder");
    }
  }

  private static void checkDescription(
      String description, String file, int line, List<Finding> findings) {
    int length = description.codePointCount(0, description.length());
    if (length == 0) {
      findings.add(
          new Finding(
              Finding.Severity.ERROR,
              "no-description",
              "the frontmatter has no description",
              file,
              line,
              null,
              "add `description:` with what the skill does and when to use it"));
    } else if (length > USUAL_DESCRIPTION) {
      findings.add(
          Finding.warning(
              "long-description",
              "the description has "
                  + length
                  + " characters, and agents read only "
                  + USUAL_DESCRIPTION,
              file,
              line,
              "shorten it"));
    }
  }

  private static int lineOf(String header, String key) {
    return header.contains("\n" + key + ":")
        ? (int) header.lines().takeWhile(line -> !line.startsWith(key + ":")).count() + 1
        : 1;
  }

  private static Stop fatal(
      String code, String message, @Nullable String file, @Nullable String fix) {
    return new Stop(message, List.of(Finding.error(code, message, file, fix)), 1);
  }
}

package dev.skillstream.naming;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skillstream.frontmatter.FileFacts;
import dev.skillstream.frontmatter.HeaderReader;
import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.Names;
import dev.skillstream.mentions.OwnFiles;
import dev.skillstream.mentions.ScriptNames;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says which of a skill's texts are searched for names, and what is found in each. The index of
 * named references, the graph stream, renames and reviews all use it, so they cannot disagree.
 *
 * @param paths those of the skill's resources
 * @param ignored the names that the author has said are no references
 */
public record NamedTexts(Set<String> paths, String slug, Set<String> ignored) {
  /** The key under {@code metadata} in the frontmatter that lists the names to ignore. */
  public static final String IGNORE_KEY = "ignore-names";

  /** Names past this many in one skill are not seen. SKILL.md comes first, then files by path. */
  public static final int SKILL_LIMIT = 4 * Names.LIMIT;

  /** How much of a skill's other texts is read, in bytes. */
  public static final int RESOURCE_BYTES = 4 * Limits.MIB;

  private static final ObjectMapper JSON = new ObjectMapper();

  /** For the skill with this frontmatter block. */
  public static NamedTexts of(String header, Set<String> paths, String slug) {
    return new NamedTexts(paths, slug, ignoredBy(header));
  }

  /** The value is a list, or as the Agent Skills specification wants, one string with commas. */
  public static Set<String> ignoredBy(String header) {
    JsonNode fields =
        header.contains(IGNORE_KEY)
            ? HeaderReader.read(header, Drafts.MAIN_FILE, new ArrayList<>())
            : null;
    if (fields == null) {
      return Set.of();
    }
    JsonNode value = fields.path("metadata").path(IGNORE_KEY);
    return (value.isArray() ? value.valueStream() : Stream.of(value))
        .flatMap(item -> Stream.of(item.asText("").split("[,\\s]+", -1)))
        .filter(name -> !name.isEmpty())
        .map(Name::keyOf)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Whether a resource at this path is searched, if it is text. */
  public static boolean isScanned(String path) {
    return Mentions.isScanned(path) || ScriptNames.isScanned(path);
  }

  /**
   * Whether a resource is read, when {@code room} is what earlier ones left of {@link
   * #RESOURCE_BYTES}.
   */
  public static boolean isRead(String path, boolean binary, long size, long room) {
    return !binary && isScanned(path) && size <= Math.min(room, Limits.MARKDOWN_SIZE);
  }

  /**
   * The names of skills in one text, labels of mentions included, in text order. SKILL.md is given
   * with its frontmatter.
   */
  public List<Guess> skillsIn(String text, String file) {
    return (Mentions.isScanned(file)
            ? Names.guess(text, file).stream()
            : ScriptNames.find(text, file).stream().map(Guess::of))
        .filter(guess -> !ignored.contains(guess.name().key()))
        .toList();
  }

  /**
   * What can be a named reference or a dangling name, in text order: skills, and the skill's own
   * files.
   */
  public List<Guess> in(String text, String file) {
    Stream<Name> files =
        Mentions.isScanned(file)
            ? Stream.concat(
                OwnFiles.find(text, file, paths, slug).stream(),
                OwnFiles.missing(text, file, paths).stream())
            : Stream.empty();
    return Stream.concat(
            skillsIn(text, file).stream().filter(guess -> guess.name().form() != Name.Form.LABEL),
            files.map(Guess::of))
        .sorted(Comparator.comparingInt(guess -> guess.name().start()))
        .toList();
  }

  /** The names that a skill has beside its slug. */
  public static List<String> aliases(String slug, String name, String metadata) {
    return NameTable.aliases(
        slug, name, metadata.contains("folder") ? FileFacts.in(parse(metadata)).folder() : null);
  }

  /** The plugin that a skill belongs to, or {@link Scopes#NO_PLUGIN}. */
  public static String plugin(String metadata) {
    String plugin = metadata.contains("plugin") ? FileFacts.in(parse(metadata)).plugin() : null;
    return plugin == null || plugin.length() > Names.MAX_LENGTH
        ? Scopes.NO_PLUGIN
        : Name.keyOf(plugin);
  }

  /** A skill's frontmatter block as it was written, or one made from its fields. */
  public static String header(
      @Nullable String written, String slug, String name, String description, String frontmatter) {
    return written != null
        ? written
        : HeaderWriter.write(slug, name, description, parse(frontmatter));
  }

  private static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package dev.skillstream.folder;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.Names;
import dev.skillstream.mentions.OwnFiles;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says which of a stored skill's texts are searched for names, and what is found in each. The index
 * of named references and the graph stream both use it, so they cannot disagree.
 */
public final class NamedTexts {
  /** Names past this many in one skill are not seen. SKILL.md comes first, then files by path. */
  public static final int SKILL_LIMIT = 4 * Names.LIMIT;

  /** How much of a skill's other texts is read, in bytes. */
  public static final int RESOURCE_BYTES = 4 * Limits.MIB;

  private static final ObjectMapper JSON = new ObjectMapper();

  private NamedTexts() {}

  /**
   * Whether a resource is read, when {@code room} is what earlier ones left of {@link
   * #RESOURCE_BYTES}.
   */
  public static boolean isRead(String path, boolean binary, long size, long room) {
    return !binary && Mentions.isScanned(path) && size <= room;
  }

  /**
   * The names in one text, in text order. SKILL.md is given with its frontmatter.
   *
   * @param paths those of the skill's resources
   */
  public static List<Name> in(String text, String file, Set<String> paths, String slug) {
    return Stream.of(
            Names.find(text, file),
            OwnFiles.find(text, file, paths, slug),
            OwnFiles.missing(text, file, paths))
        .flatMap(List::stream)
        .filter(name -> name.form() != Name.Form.LABEL)
        .sorted(Comparator.comparingInt(Name::start))
        .toList();
  }

  /** The names that a skill has beside its slug. */
  public static List<String> aliases(String slug, String name, String metadata) {
    return NameTable.aliases(
        slug, name, metadata.contains("folder") ? FileFacts.in(parse(metadata)).folder() : null);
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

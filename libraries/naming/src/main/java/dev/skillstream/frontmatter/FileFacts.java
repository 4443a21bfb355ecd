package dev.skillstream.frontmatter;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.mentions.Spellings;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What it takes to give a text back as its author wrote it. It lies under one reserved key of the
 * metadata of the resource, or for SKILL.md of the skill.
 *
 * @param encoding the guess by which the file's bytes were read, so that they can be made again
 * @param folder the name of the folder that the skill was imported from, if that is not its slug
 * @param plugin the plugin that the skill belongs to
 */
public record FileFacts(
    Spellings spellings,
    @Nullable String encoding,
    @Nullable String folder,
    @Nullable String plugin) {
  public static final FileFacts NONE = new FileFacts(Spellings.NONE, null);

  private static final String KEY = "skillstream";

  /** Those of any text. */
  public FileFacts(Spellings spellings, @Nullable String encoding) {
    this(spellings, encoding, null, null);
  }

  public static FileFacts in(JsonNode metadata) {
    JsonNode facts = metadata.path(KEY);
    return new FileFacts(
        new Spellings(texts(facts.path("paths")), texts(facts.path("links"))),
        facts.path("encoding").textValue(),
        facts.path("folder").textValue(),
        facts.path("plugin").textValue());
  }

  public FileFacts withFolder(@Nullable String other) {
    return new FileFacts(spellings, encoding, other, plugin);
  }

  public FileFacts withPlugin(@Nullable String other) {
    return new FileFacts(spellings, encoding, folder, other);
  }

  /** A copy of the metadata, with these facts in place of any others. */
  public ObjectNode into(ObjectNode metadata) {
    ObjectNode copy = metadata.deepCopy().without(KEY);
    spellings
        .inline()
        .forEach(path -> copy.withObjectProperty(KEY).withArrayProperty("paths").add(path));
    spellings
        .destinations()
        .forEach(path -> copy.withObjectProperty(KEY).withArrayProperty("links").add(path));
    if (encoding != null) {
      copy.withObjectProperty(KEY).put("encoding", encoding);
    }
    if (folder != null) {
      copy.withObjectProperty(KEY).put("folder", folder);
    }
    if (plugin != null) {
      copy.withObjectProperty(KEY).put("plugin", plugin);
    }
    return copy;
  }

  /** A copy of a skill's metadata that names the commit in which git caught up with the store. */
  public static ObjectNode withReceipt(ObjectNode metadata, String commit) {
    ObjectNode copy = metadata.deepCopy();
    copy.withObjectProperty(KEY).put("commit", commit);
    return copy;
  }

  /** A text's bytes in its encoding, or in UTF-8 if that cannot hold it any more. */
  public byte[] encode(String text) {
    Charset charset =
        Stream.of("windows-1252", "UTF-16LE", "UTF-16BE")
            .filter(name -> name.equals(encoding))
            .map(Charset::forName)
            .filter(known -> known.newEncoder().canEncode(text))
            .findAny()
            .orElse(UTF_8);
    return text.getBytes(charset);
  }

  private static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }
}

package dev.skillstream.proposal;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.command.ClearableField;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.frontmatter.HeaderEditor;
import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.history.OtherFields;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.naming.NamedTexts;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One skill as a proposal finds it or leaves it, as far as a reviewer needs to see. */
final class Sketch {
  String slug = "";
  String name = "";
  String description = "";
  String frontmatter = "{}";
  @Nullable String header;
  String metadata = "{}";
  @Nullable String sourceUrl;
  @Nullable String sourceIdentifier;

  /**
   * By the id of the skill or the file, or for a new file by a stand-in. SKILL.md is among them.
   */
  final Map<String, File> files = new LinkedHashMap<>();

  /** {@code bytes} loads a stored content only if it is asked for. */
  record File(String path, String hash, String facts, Supplier<byte[]> bytes) {}

  static Sketch of(Reading reading, Skill skill) {
    Sketch sketch = new Sketch();
    sketch.set(
        new SkillUpdated(
            skill.id(),
            null,
            skill.slug(),
            skill.name(),
            skill.description(),
            null,
            skill.frontmatter(),
            requireNonNullElse(skill.header(), ""),
            skill.metadata(),
            skill.sourceUrl(),
            skill.sourceIdentifier(),
            List.of()));
    sketch.files.put(
        skill.id(),
        new File(
            Drafts.MAIN_FILE,
            skill.markdownHash(),
            "{}",
            () -> reading.content(skill.id(), skill.markdownHash())));
    reading
        .resources(skill)
        .forEach(
            file ->
                sketch.files.put(
                    file.id(),
                    new File(
                        file.path(),
                        file.contentHash(),
                        file.metadata(),
                        () -> reading.bytes(skill, file))));
    return sketch;
  }

  void set(SkillUpdated change) {
    ObjectNode before = fields();
    slug = requireNonNullElse(change.getSlug(), slug);
    name = requireNonNullElse(change.getName(), name);
    description = requireNonNullElse(change.getDescription(), description);
    frontmatter = requireNonNullElse(change.getFrontmatter(), frontmatter);
    metadata = requireNonNullElse(change.getMetadata(), metadata);
    sourceUrl =
        change.getClear().contains(ClearableField.SOURCE_URL)
            ? null
            : change.getSourceUrl() == null ? sourceUrl : change.getSourceUrl();
    sourceIdentifier =
        change.getClear().contains(ClearableField.SOURCE_IDENTIFIER)
            ? null
            : change.getSourceIdentifier() == null
                ? sourceIdentifier
                : change.getSourceIdentifier();
    if (change.getHeader() != null) {
      header = change.getHeader().isEmpty() ? null : change.getHeader();
    } else if (header != null) {
      header = new HeaderEditor(Limits.MIB).edit(header, before, fields());
    }
  }

  String shownHeader() {
    return NamedTexts.header(header, slug, name, description, frontmatter);
  }

  String otherFields() {
    OtherFields other =
        new OtherFields(slug, shownHeader(), fields())
            .json("metadata", metadata)
            .text("sourceUrl", sourceUrl)
            .text("sourceIdentifier", sourceIdentifier);
    byPath().forEach((path, file) -> other.json(path, file.facts));
    return other.lines();
  }

  /** By path. */
  Map<String, File> byPath() {
    return files.values().stream()
        .collect(Collectors.toMap(File::path, file -> file, (one, other) -> other, TreeMap::new));
  }

  /** As in an export, so SKILL.md has its frontmatter. Null for a file that is binary. */
  @Nullable String textOf(File file) {
    String text = Contents.textOf(file.bytes.get());
    return text == null || !file.path.equals(Drafts.MAIN_FILE)
        ? text
        : HeaderWriter.beforeBody(shownHeader(), text) + text;
  }

  private ObjectNode fields() {
    return ((ObjectNode) Json.parse(frontmatter)).put("name", name).put("description", description);
  }
}

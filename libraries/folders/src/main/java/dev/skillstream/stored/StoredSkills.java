package dev.skillstream.stored;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Rendering;
import dev.skillstream.folder.StoredSkill;
import dev.skillstream.frontmatter.EmbeddedHeader;
import dev.skillstream.frontmatter.FileFacts;
import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.message.Item;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillView;
import dev.skillstream.message.SkillView.ResourceView;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns a skill as REST gives it into what {@code folders} writes as files. */
public final class StoredSkills {
  private StoredSkills() {}

  /** {@code bytes} fetches a resource whose content the view does not hold. */
  public static StoredSkill of(SkillView skill, Function<ResourceView, byte[]> bytes) {
    Item item = skill.item();
    Map<String, StoredSkill.File> files = new TreeMap<>();
    EmbeddedHeader main =
        EmbeddedHeader.merge(
            headerOrFields(item, skill.header()), skill.header() != null, skill.originalMarkdown());
    files.put(
        Drafts.MAIN_FILE,
        new StoredSkill.File(
            skill.id(),
            main.body(),
            FileFacts.in(Json.parse(item.metadata())),
            FolderWriter.Wanted.text(main.body(), false)));
    for (ResourceView resource : skill.resources()) {
      JsonNode metadata = Json.parse(resource.metadata());
      String text = resource.content();
      files.put(
          resource.path(),
          new StoredSkill.File(
              resource.id(),
              Mentions.isScanned(resource.path()) ? text : null,
              FileFacts.in(metadata),
              new FolderWriter.Wanted(
                  resource.hash(),
                  metadata.path("executable").asBoolean(),
                  () -> text != null ? text.getBytes(UTF_8) : bytes.apply(resource))));
    }
    return new StoredSkill(
        skill.id(),
        skill.slug(),
        item.description(),
        main.header(),
        Json.parse(item.frontmatter()),
        files,
        skill.targetsById());
  }

  /** The frontmatter block as it was written, or one made from the skill's fields. */
  public static String headerOrFields(Item item, @Nullable String header) {
    return header != null
        ? header
        : HeaderWriter.write(
            item.slug(), item.name(), item.description(), Json.parse(item.frontmatter()));
  }

  /** The mention of each of a skill's files, its own text included, by path; none without one. */
  public static Map<String, String> tokensByPath(@Nullable SkillDigest skill) {
    if (skill == null) {
      return new HashMap<>();
    }
    Map<String, String> tokens =
        new HashMap<>(Map.of(Drafts.MAIN_FILE, TargetType.SKILL.token(skill.id())));
    skill
        .resources()
        .forEach(resource -> tokens.put(resource.path(), TargetType.RESOURCE.token(resource.id())));
    return tokens;
  }

  /** Downloads a skill, and renders it as an export would. */
  public static Map<String, Supplier<byte[]>> exported(SkillStore store, String id) {
    return exported(store, store.get(id, null, true));
  }

  public static Map<String, Supplier<byte[]>> exported(SkillStore store, SkillView skill) {
    return Rendering.exported(store.stored(skill)).entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, file -> file.getValue().bytes()));
  }
}

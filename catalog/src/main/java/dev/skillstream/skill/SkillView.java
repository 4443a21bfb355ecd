package dev.skillstream.skill;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.api.Caller;
import dev.skillstream.folder.FileFacts;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.HeaderWriter;
import dev.skillstream.folder.StoredSkill;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.LinkStyle;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Style;
import dev.skillstream.mentions.Target;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A whole skill. Its version is also its ETag.
 *
 * @param header the frontmatter block as it was written; null if it was never, or has been changed
 * @param targets what its texts mention, for clients that render them in their own way
 */
public record SkillView(
    @JsonUnwrapped Item item,
    int version,
    @Nullable String header,
    String originalMarkdown,
    String renderedMarkdown,
    List<ResourceView> resources,
    List<Target> targets) {
  /** The texts are null for a binary resource, and when content was not asked for. */
  public record ResourceView(
      String id,
      String path,
      String kind,
      long size,
      String hash,
      boolean binary,
      @Nullable String content,
      @Nullable String renderedContent,
      @JsonRawValue String metadata,
      String createdAt,
      String updatedAt) {}

  /** A skill in a list. */
  public record Listed(@JsonUnwrapped Item item, int version) {
    public static Listed of(Skill skill, Caller caller) {
      return new Listed(Item.of(skill, caller), skill.version());
    }
  }

  public static SkillView of(Document document) {
    Style style = new LinkStyle();
    List<ResourceView> resources = new ArrayList<>();
    for (Resource resource : document.resources()) {
      Text text = document.texts().get(resource.id());
      resources.add(
          new ResourceView(
              resource.id(),
              resource.path(),
              resource.kind(),
              resource.size(),
              resource.contentHash(),
              resource.binary(),
              text == null ? null : text.value(),
              text == null ? null : document.render(text, style),
              resource.metadata(),
              resource.createdAt(),
              resource.updatedAt()));
    }
    Skill skill = document.skill();
    return new SkillView(
        Item.of(skill, document.vault()),
        skill.version(),
        skill.header(),
        document.markdown().value(),
        document.render(document.markdown(), style),
        resources,
        List.copyOf(document.targets().values()));
  }

  public String id() {
    return item.id();
  }

  public String slug() {
    return item.slug();
  }

  /** For writing it as files. {@code bytes} fetches a resource whose content is not here. */
  public StoredSkill stored(Function<ResourceView, byte[]> bytes) {
    Map<String, StoredSkill.File> files = new TreeMap<>();
    files.put(
        Drafts.MAIN_FILE,
        new StoredSkill.File(
            id(),
            originalMarkdown,
            FileFacts.in(Json.parse(item.metadata())),
            FolderWriter.Wanted.text(originalMarkdown, false)));
    for (ResourceView resource : resources) {
      JsonNode metadata = Json.parse(resource.metadata);
      String text = resource.content;
      files.put(
          resource.path,
          new StoredSkill.File(
              resource.id,
              Mentions.isScanned(resource.path) ? text : null,
              FileFacts.in(metadata),
              new FolderWriter.Wanted(
                  resource.hash,
                  metadata.path("executable").asBoolean(),
                  () -> text != null ? text.getBytes(UTF_8) : bytes.apply(resource))));
    }
    return new StoredSkill(
        id(),
        slug(),
        item.description(),
        headerOrFields(),
        Json.parse(item.frontmatter()),
        files,
        targetsById());
  }

  /** The frontmatter block as it was written, or one made from the skill's fields. */
  public String headerOrFields() {
    return header != null
        ? header
        : HeaderWriter.write(
            item.slug(), item.name(), item.description(), Json.parse(item.frontmatter()));
  }

  public Map<String, ResourceView> resourcesByPath() {
    Map<String, ResourceView> byPath = new TreeMap<>();
    resources.forEach(resource -> byPath.put(resource.path, resource));
    return byPath;
  }

  /** The mention of each of its files, its own text included, by path. */
  public Map<String, String> tokensByPath() {
    Map<String, String> tokens =
        new HashMap<>(Map.of(Drafts.MAIN_FILE, TargetType.SKILL.token(id())));
    resources.forEach(
        resource -> tokens.put(resource.path, TargetType.RESOURCE.token(resource.id)));
    return tokens;
  }

  public Map<String, Target> targetsById() {
    return targets.stream().collect(Collectors.toMap(Target::id, target -> target));
  }
}

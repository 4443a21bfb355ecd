package dev.skillstream.rest;

import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.api.Store;
import dev.skillstream.mentions.LinkStyle;
import dev.skillstream.mentions.Style;
import dev.skillstream.mentions.Target;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Item;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.skill.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole skill. Its version is also its ETag.
 *
 * @param header the frontmatter block as it was written; null if it was never, or has been changed
 * @param targets what its texts mention, for clients that render them in their own way
 */
record SkillView(
    @JsonUnwrapped Item item,
    int version,
    @Nullable String header,
    String originalMarkdown,
    String renderedMarkdown,
    List<ResourceView> resources,
    List<Target> targets) {
  /** The texts are null for a binary resource, and when content was not asked for. */
  record ResourceView(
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
  record Listed(@JsonUnwrapped Item item, int version) {}

  static SkillView of(Document document) {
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

  /** The answer to a write that leaves a skill: that skill, or for a dry run what would happen. */
  static Object written(Call call, Store store, Outcome outcome) {
    return call.intent().dryRun()
        ? Effect.of(call, outcome)
        : new SkillWrites(store).result(call.caller, outcome, document -> tagged(call, document));
  }

  static SkillView tagged(Call call, Document document) {
    call.http.header("ETag", "\"" + document.skill().version() + "\"");
    return of(document);
  }
}

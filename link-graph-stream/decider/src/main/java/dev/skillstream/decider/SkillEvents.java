package dev.skillstream.decider;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.ResourceRemoved;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns the edit of a skill into events: none, if it leaves the skill as it was. */
final class SkillEvents {
  private static final List<Field> FIELDS =
      List.of(
          new Field("slug", SkillWritten::getSlug),
          new Field("name", SkillWritten::getName),
          new Field("description", SkillWritten::getDescription),
          new Field("markdown", SkillWritten::getMarkdown),
          new Field("frontmatter", SkillWritten::getFrontmatter),
          new Field("header", SkillWritten::getHeader),
          new Field("metadata", SkillWritten::getMetadata),
          new Field("sourceUrl", SkillWritten::getSourceUrl),
          new Field("sourceIdentifier", SkillWritten::getSourceIdentifier));

  private final PendingDecision pending;
  private final Set<String> written = new HashSet<>();

  private record Field(String name, Function<SkillWritten, @Nullable Object> value) {}

  SkillEvents(PendingDecision pending) {
    this.pending = pending;
  }

  void add(SkillEdit skill) {
    SkillWritten before = skill.before;
    SkillWritten after = skill.after;
    List<Object> resourceEvents = resourceEvents(skill);
    if (skill.deleted) {
      resourceEvents.forEach(pending::add);
      if (before != null) {
        pending.reportVersion(skill.id, after.getVersion());
        pending.add(
            new SkillRemoved(
                skill.id,
                after.getVersion(),
                before.getSlug(),
                before.getCreatedBy(),
                before.getCreatedAt()));
      }
      return;
    }
    if (skill.markdown != null) {
      after.setMarkdown(store(skill.id, skill.markdown));
    }
    long size = after.getResourceBytes() + after.getMarkdown().getSize();
    pending.problems.about(skill.position);
    pending.problems.within("resources", "the skill", size, Limits.SKILL_SIZE, "bytes");
    pending.problems.about(-1);
    if (before != null) {
      List<String> changed = new ArrayList<>();
      FIELDS.stream()
          .filter(field -> !Objects.equals(field.value.apply(before), field.value.apply(after)))
          .forEach(field -> changed.add(field.name));
      if (!resourceEvents.isEmpty()) {
        changed.add("resources");
      }
      if (changed.isEmpty()) {
        pending.reportVersion(skill.id, before.getVersion());
        return;
      }
      after.setChanged(changed);
      after.setPreviousSlug(changed.contains("slug") ? before.getSlug() : null);
    }
    pending.reportVersion(skill.id, after.getVersion());
    warnOf(skill);
    pending.add(after);
    resourceEvents.forEach(pending::add);
  }

  private void warnOf(SkillEdit skill) {
    String previousSlug = skill.after.getPreviousSlug();
    if (previousSlug != null) {
      pending.warn(
          "slug-changed",
          "texts that name the skill as "
              + Problems.quote(previousSlug)
              + " are not rewritten; `skillstream rename` does that",
          skill.id);
    }
    byte[] markdown = skill.markdown;
    if (markdown != null
        && markdown.length > 0
        && markdown[0] == '-'
        && FrontmatterBlock.endIfYaml(new String(markdown, UTF_8)) > 0) {
      pending.warn(
          "frontmatter-in-markdown",
          "markdown starts with a frontmatter block, which sets no field; send the block as header,"
              + " and only the text after it as markdown",
          skill.id);
    }
  }

  private List<Object> resourceEvents(SkillEdit skill) {
    List<Object> events = new ArrayList<>();
    long bytes = skill.after.getResourceBytes();
    for (ResourceEdit resource : skill.resources.values()) {
      ResourceWritten before = resource.before;
      bytes -= before == null ? 0 : before.getContent().getSize();
      if (resource.deleted) {
        if (before != null) {
          events.add(new ResourceRemoved(resource.id, skill.id, before.getPath()));
        }
        continue;
      }
      if (resource.content != null) {
        resource.after.setContent(store(skill.id, resource.content));
      }
      bytes += resource.after.getContent().getSize();
      if (!resource.after.equals(before)) {
        events.add(resource.after);
      }
    }
    skill.after.setResourceBytes(bytes);
    return events;
  }

  private ContentRef store(String skillId, byte[] bytes) {
    ContentRef ref = Contents.refOf(bytes);
    if (written.add(skillId + ref.getHash()) && !pending.state.hasContent(skillId, ref.getHash())) {
      List<ByteBuffer> pieces = Contents.split(bytes);
      for (int index = 0; index < pieces.size(); index++) {
        pending.add(
            new ContentWritten(skillId, ref.getHash(), index, pieces.size(), pieces.get(index)));
      }
    }
    return ref;
  }
}

package dev.skillstream.proposal;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.event.WriteAction;
import dev.skillstream.merge.Present;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.value.ContentRef;
import dev.skillstream.value.ResourceKind;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Words;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A vault's skills from the tables, in the records that a rebase takes. It notes the texts that it
 * gave, which the decider will need.
 */
record TablePresent(SkillQueries skills, Set<String> textsGiven) implements Present {
  @Override
  public @Nullable SkillWritten skill(String id) {
    Skill skill = skills.byId(id);
    if (skill == null) {
      return null;
    }
    byte[] text = requireNonNullElse(skills.content(id, skill.markdownHash()), new byte[0]);
    return new SkillWritten(
        id,
        skill.version(),
        WriteAction.UPDATED,
        List.of(),
        skill.slug(),
        null,
        skill.name(),
        skill.description(),
        new ContentRef(skill.markdownHash(), (long) text.length),
        skill.frontmatter(),
        skill.header(),
        skill.metadata(),
        skill.sourceUrl(),
        skill.sourceIdentifier(),
        skill.createdBy(),
        Instant.parse(skill.createdAt()),
        0L);
  }

  @Override
  public @Nullable ResourceWritten file(String id) {
    NamedNode node = skills.nodes(List.of(id)).get(id);
    String path = node == null ? null : node.path();
    return node == null || path == null ? null : fileAt(node.skillId(), path);
  }

  @Override
  public @Nullable ResourceWritten fileAt(String skillId, String path) {
    Resource file = skills.resourceAt(skillId, path);
    return file == null
        ? null
        : new ResourceWritten(
            file.id(),
            skillId,
            path,
            Words.symbol(ResourceKind.class, file.kind()),
            new ContentRef(file.contentHash(), file.size()),
            file.binary(),
            file.metadata(),
            Instant.parse(file.createdAt()));
  }

  @Override
  public @Nullable String text(String skillId, ContentRef content) {
    byte[] bytes = skills.content(skillId, content.getHash());
    String text = bytes == null ? null : Contents.textOf(bytes);
    Optional.ofNullable(text).ifPresent(textsGiven::add);
    return text;
  }
}

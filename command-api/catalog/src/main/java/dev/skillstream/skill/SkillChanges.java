package dev.skillstream.skill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.command.ClearableField;
import dev.skillstream.command.PurgeExpected;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.query.PurgeQueries;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.value.ResourceKind;
import dev.skillstream.wire.Purges;
import dev.skillstream.wire.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The changes that write a stored version of a skill again, with its content. */
public final class SkillChanges {

  private SkillChanges() {}

  public static SkillCreated created(
      Reading reading, Skill skill, String slug, @Nullable String restoreId) {
    return new SkillCreated(
        slug,
        skill.name(),
        skill.description(),
        new String(reading.content(skill.id(), skill.markdownHash()), UTF_8),
        skill.frontmatter(),
        skill.header(),
        skill.metadata(),
        skill.sourceUrl(),
        skill.sourceIdentifier(),
        restoreId);
  }

  /** Sets every field, and empties those that the version lacks. */
  public static SkillUpdated updated(Reading reading, Skill old, String slug, int expectedVersion) {
    List<ClearableField> clear = new ArrayList<>();
    if (old.sourceUrl() == null) {
      clear.add(ClearableField.SOURCE_URL);
    }
    if (old.sourceIdentifier() == null) {
      clear.add(ClearableField.SOURCE_IDENTIFIER);
    }
    return new SkillUpdated(
        old.id(),
        expectedVersion,
        slug,
        old.name(),
        old.description(),
        reading.content(old.id(), old.markdownHash()),
        old.frontmatter(),
        requireNonNullElse(old.header(), ""),
        old.metadata(),
        old.sourceUrl(),
        old.sourceIdentifier(),
        clear);
  }

  /** A file that is restored keeps its ids, and one that is created gets new ones. */
  public static ResourceUpserted upsert(Reading reading, Resource file, UpsertMode mode) {
    return new ResourceUpserted(
        mode == UpsertMode.RESTORE ? file.skillId() : null,
        mode == UpsertMode.RESTORE ? file.id() : null,
        file.path(),
        Words.symbol(ResourceKind.class, file.kind()),
        reading.content(file.skillId(), file.contentHash()),
        file.metadata(),
        mode);
  }

  /** A purge that comes between this reading and the decision must win. */
  public static PurgeExpected noLaterPurge(Reading reading, String skillId) {
    return new PurgeExpected(skillId, new PurgeQueries(reading.tables().sql()).mark(skillId));
  }

  /** Whether a purge has left its marker in a version, given a reading of that version's moment. */
  public static boolean hasErasedFields(Reading then, Skill old) {
    return new PurgeQueries(then.tables().sql()).wasPurged(old.id())
        && Stream.concat(
                Stream.of(old.name(), old.description(), old.frontmatter(), old.metadata()),
                then.tables().skills().resources(old.id()).stream().map(Resource::metadata))
            .anyMatch(Set.of(Purges.TEXT, Purges.JSON)::contains);
  }
}

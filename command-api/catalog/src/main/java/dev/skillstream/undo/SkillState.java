package dev.skillstream.undo;

import dev.skillstream.history.History;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.read.Reading;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All that a version of a skill holds, so that two versions can be compared and one put back. */
record SkillState(Skill skill, Map<String, Resource> files) {

  /** Null if the version is a deletion, or is 0. */
  static @Nullable SkillState of(Reading reading, String skillId, int version) {
    if (version == 0) {
      return null;
    }
    SkillQueries then = History.at(reading, skillId, version).tables().skills();
    Skill skill = then.byId(skillId);
    if (skill == null) {
      return null;
    }
    Map<String, Resource> files = new LinkedHashMap<>();
    then.resources(skillId).forEach(file -> files.put(file.id(), file));
    return new SkillState(skill, files);
  }

  /** Whether two versions differ in nothing but their numbers and times. */
  static boolean same(@Nullable SkillState one, @Nullable SkillState other) {
    if (one == null || other == null) {
      return one == null && other == null;
    }
    return one.fields().equals(other.fields())
        && one.files.size() == other.files.size()
        && one.files.values().stream().allMatch(other::has);
  }

  boolean has(Resource file) {
    Resource own = files.get(file.id());
    return own != null
        && own.path().equals(file.path())
        && own.kind().equals(file.kind())
        && own.contentHash().equals(file.contentHash())
        && own.metadata().equals(file.metadata());
  }

  private List<@Nullable String> fields() {
    return Arrays.asList(
        skill.slug(),
        skill.name(),
        skill.description(),
        skill.markdownHash(),
        skill.frontmatter(),
        skill.header(),
        skill.metadata(),
        skill.sourceUrl(),
        skill.sourceIdentifier());
  }
}

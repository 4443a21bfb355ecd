package dev.skillstream.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.naming.NamedTexts;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A skill with its texts. Purged and binary files have none, nor have those past the first 4 MiB.
 *
 * @param bodies by path; SKILL.md's is without its frontmatter
 */
public record SkillTexts(Skill skill, List<Resource> resources, Map<String, String> bodies) {

  public static SkillTexts load(SkillQueries skills, Skill skill) {
    Map<String, String> bodies =
        new LinkedHashMap<>(
            Map.of(Drafts.MAIN_FILE, requireNonNullElse(skills.markdown(skill), "")));
    List<Resource> resources = skills.resourcesOf(List.of(skill.id()));
    long room = NamedTexts.RESOURCE_BYTES;
    for (Resource file : resources) {
      byte[] bytes =
          NamedTexts.isRead(file.path(), file.binary(), file.size(), room)
              ? skills.content(skill.id(), file.contentHash())
              : null;
      if (bytes != null) {
        room -= bytes.length;
        bodies.put(file.path(), new String(bytes, UTF_8));
      }
    }
    return new SkillTexts(skill, resources, bodies);
  }

  /** The names that it has beside its slug. */
  public static List<String> aliasesOf(Skill skill) {
    return NamedTexts.aliases(skill.slug(), skill.name(), skill.metadata());
  }

  public static String pluginOf(Skill skill) {
    return NamedTexts.plugin(skill.metadata());
  }

  /** Its frontmatter block as it was written, or one made from its fields. */
  public static String headerOf(Skill skill) {
    return NamedTexts.header(
        skill.header(), skill.slug(), skill.name(), skill.description(), skill.frontmatter());
  }

  /** By path, as in an export, so that their line numbers are those that a reader sees. */
  public Map<String, String> files() {
    String header = headerOf(skill);
    Map<String, String> files = new LinkedHashMap<>(bodies);
    files.compute(
        Drafts.MAIN_FILE,
        (path, body) -> HeaderWriter.beforeBody(header, requireNonNull(body)) + body);
    return files;
  }

  /** What finds the names in these texts. */
  public NamedTexts named() {
    return named(headerOf(skill));
  }

  public NamedTexts named(String header) {
    return NamedTexts.of(
        header, resources.stream().map(Resource::path).collect(Collectors.toSet()), skill.slug());
  }

  /** The id of the skill or resource at a path. */
  public String idOf(String path) {
    return resources.stream()
        .filter(file -> file.path().equals(path))
        .map(Resource::id)
        .findAny()
        .orElse(skill.id());
  }

  long size() {
    return bodies.values().stream().mapToLong(String::length).sum();
  }
}

package dev.skillstream.console;

import dev.skillstream.json.Json;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.NamedForm;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.skill.Document;
import dev.skillstream.wire.Reserved;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the editor holds: a skill's own text with its fields, or one resource.
 *
 * @param skillId empty for a new skill
 * @param resourceId empty for a skill's own text and for a new resource
 * @param version the version that the editing began from
 * @param names JSON: the stored mention that each name in the text stands for
 */
public record Draft(
    String skillId,
    boolean isFile,
    String resourceId,
    int version,
    String slug,
    String name,
    String description,
    String path,
    String text,
    String names) {
  private static final int LONGEST_TOKEN = TargetType.RESOURCE.token(Reserved.DIRECTORY).length();

  static Draft of(Document document, boolean isFile, @Nullable Resource resource) {
    Skill skill = document.skill();
    String stored =
        resource != null
            ? document.textOf(resource).value()
            : isFile ? "" : document.markdown().value();
    NamedForm named =
        resource != null && !Mentions.isScanned(resource.path())
            ? new NamedForm(stored, Map.of())
            : NamedForm.of(stored, document.targets(), skill.id());
    return new Draft(
        skill.id(),
        isFile,
        resource == null ? "" : resource.id(),
        skill.version(),
        skill.slug(),
        skill.name(),
        skill.description(),
        resource == null ? "" : resource.path(),
        named.text(),
        Json.MAPPER.valueToTree(named.tokens()).toString());
  }

  static Draft submitted(Visit visit, String skillId) {
    return new Draft(
        skillId,
        visit.field("isFile").equals("true"),
        visit.field("resourceId"),
        Visit.number(visit.field("version"), "version"),
        visit.field("slug").strip(),
        visit.field("name"),
        visit.field("description"),
        visit.field("path").strip(),
        visit.field("text"),
        visit.field("names"));
  }

  Draft from(int newerVersion) {
    return new Draft(
        skillId, isFile, resourceId, newerVersion, slug, name, description, path, text, names);
  }

  String stored() {
    Map<String, String> tokens = new HashMap<>();
    Json.parse(names).forEachEntry((shown, token) -> tokens.put(shown, token.asText()));
    tokens.values().removeIf(token -> token.length() > LONGEST_TOKEN);
    return new NamedForm(text, tokens).toStorage();
  }

  /** A browser forgets a text's line ends, so an edit keeps those that the old text had. */
  static String withLineEndsOf(String old, String edited) {
    return edited.equals(old.replace("\r\n", "\n").replace('\r', '\n'))
        ? old
        : old.contains("\r\n") ? edited.replace("\n", "\r\n") : edited;
  }
}

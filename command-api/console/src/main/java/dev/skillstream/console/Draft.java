package dev.skillstream.console;

import dev.skillstream.history.History;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.NamedForm;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.merge.UneditedLines;
import dev.skillstream.message.Failure;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.EditedPart;
import dev.skillstream.skill.TypedMentions;
import dev.skillstream.wire.Reserved;
import java.util.HashMap;
import java.util.List;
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

  String file() {
    return isFile ? path : Drafts.MAIN_FILE;
  }

  /** The part of a document that this draft is about. */
  EditedPart partOf(Document document) {
    return isFile ? EditedPart.of(document, resourceId) : EditedPart.of(document);
  }

  /** The skill at the version that the editing began from; null for a new one, or a purged one. */
  @Nullable Document base(Visit visit) {
    try {
      return skillId.isEmpty()
          ? null
          : visit.read(
              now -> {
                Reading then = History.at(now, now.lastVersion(skillId, null).skillId(), version);
                return Document.load(
                    then, then.skill(skillId, null), file -> file.id().equals(resourceId));
              });
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.PURGED) {
        throw failure;
      }
      return null;
    }
  }

  /** A script has no mentions, so it is stored as it is shown. */
  TypedMentions mentions(Visit visit, String vault, @Nullable Document base) {
    if (!Mentions.isScanned(file())) {
      return new TypedMentions(text, List.of(), List.of());
    }
    Map<String, String> tokens = new HashMap<>();
    Json.parse(names).forEachEntry((shown, token) -> tokens.put(shown, token.asText()));
    tokens.values().removeIf(token -> token.length() > LONGEST_TOKEN);
    String before = base == null ? "" : partOf(base).text();
    return visit.read(
        reading -> TypedMentions.of(reading, vault, skillId, new NamedForm(text, tokens), before));
  }

  /**
   * What is to be stored, with the bytes of {@code base} wherever it was not edited.
   *
   * @throws Failure if something looks like a mention and is none
   */
  EditedPart edited(Visit visit, String vault, @Nullable Document base) {
    TypedMentions typed = mentions(visit, vault, base);
    if (!typed.refusals().isEmpty()) {
      throw Failure.of(Failure.Kind.INVALID, typed.refusals(), null);
    } else if (base == null) {
      return new EditedPart(slug, name, description, path, typed.stored());
    }
    EditedPart old = partOf(base);
    String unedited =
        isFile && !Mentions.isScanned(old.path())
            ? old.text()
            : NamedForm.of(old.text(), base.targets(), skillId).toStorage();
    return new EditedPart(
        slug,
        name,
        UneditedLines.restore(old.description(), old.description(), description),
        path.equals(old.path().strip()) ? old.path() : path,
        UneditedLines.restore(old.text(), unedited, typed.stored()));
  }
}

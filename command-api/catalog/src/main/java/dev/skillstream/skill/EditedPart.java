package dev.skillstream.skill;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.diff.UnifiedDiff;
import dev.skillstream.merge.ThreeWay;
import dev.skillstream.query.Skill;

/**
 * What an editor changes at a time: a skill's own fields and text, or one file. Texts are in their
 * stored form, and what the part lacks is empty.
 */
public record EditedPart(String slug, String name, String description, String path, String text) {
  public static final EditedPart NONE = new EditedPart("", "", "", "", "");

  public static EditedPart of(Document document) {
    Skill skill = document.skill();
    return new EditedPart(
        skill.slug(), skill.name(), skill.description(), "", document.markdown().value());
  }

  /** {@link #NONE} if the skill has no such file. */
  public static EditedPart of(Document document, String resourceId) {
    return document.resources().stream()
        .filter(file -> file.id().equals(resourceId))
        .map(file -> new EditedPart("", "", "", file.path(), document.textOf(file).value()))
        .findAny()
        .orElse(NONE);
  }

  /** Both changes to {@code base}. Where they conflict, this one wins. */
  public EditedPart over(EditedPart other, EditedPart base) {
    ThreeWay merge = new ThreeWay();
    return new EditedPart(
        requireNonNullElse(ThreeWay.whole(base.slug, slug, other.slug), slug),
        requireNonNullElse(ThreeWay.whole(base.name, name, other.name), name),
        merge.preferring(base.description, description, other.description),
        requireNonNullElse(ThreeWay.whole(base.path, path, other.path), path),
        merge.preferring(base.text, text, other.text));
  }

  /** The unified diff from this to another. */
  public String diffTo(EditedPart other) {
    UnifiedDiff differ = new UnifiedDiff();
    return differ.next("Slug", slug, other.slug)
        + differ.next("Name", name, other.name)
        + differ.next("Description", description, other.description)
        + differ.next("Path", path, other.path)
        + differ.next("Text", text, other.text);
  }
}

package dev.skillstream.merge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.command.ClearableField;
import dev.skillstream.command.ProposalDraft;
import dev.skillstream.command.ResourceDeleted;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * Moves a proposal's changes onto the present versions of its skills. What others have changed
 * since stays, field by field, file by file and line by line, and where both changed the same thing
 * there is a conflict. It is a pure function, so the API shows exactly what the decider then
 * applies.
 */
public final class Rebase {
  private static final String MAIN_FILE = "SKILL.md";

  /** As many as the draft has, in the same positions. */
  public final List<Object> changes = new ArrayList<>();

  /** Each in a sentence. If there is any, the changes must not be applied. */
  public final Set<String> conflicts = new LinkedHashSet<>();

  /** The present version of each skill that has moved on; 0 if it has been deleted. */
  public final Map<String, Integer> moved = new TreeMap<>();

  public final ProposalDraft draft;
  private final Present present;
  private final ThreeWay merge = new ThreeWay();
  private final Map<String, SkillWritten> skills = new HashMap<>();
  private final Map<String, ResourceWritten> files = new HashMap<>();

  /** It takes the draft over, and changes its records. */
  public Rebase(ProposalDraft draft, Present present) {
    this.draft = draft;
    this.present = present;
    for (SkillWritten base : draft.getSkills()) {
      SkillWritten now = present.skill(base.getSkillId());
      if (now == null || now.getVersion() != base.getVersion()) {
        skills.put(base.getSkillId(), base);
        moved.put(base.getSkillId(), now == null ? 0 : now.getVersion());
      }
    }
    for (ResourceWritten base : draft.getFiles()) {
      files.put(base.getResourceId(), base);
      files.put(base.getSkillId() + "/" + base.getPath(), base);
    }
    draft.getChanges().forEach(change -> changes.add(moved(change)));
  }

  /**
   * The bytes of a change's content, which is a string or a reference. Null if the draft lacks
   * them.
   */
  public byte @Nullable [] bytesOf(Object content) {
    if (content instanceof ContentRef ref) {
      ByteBuffer bytes = draft.getContents().get(ref.getHash());
      return bytes == null ? null : Contents.join(List.of(bytes));
    }
    return content.toString().getBytes(UTF_8);
  }

  private Object moved(Object change) {
    Object id =
        change instanceof SkillUpdated
                || change instanceof SkillDeleted
                || change instanceof ResourceUpserted
                || change instanceof ResourceDeleted
            ? ((SpecificRecordBase) change).get("skillId")
            : null;
    SkillWritten base = id == null ? null : skills.get(Ids.normal(id.toString()));
    if (base == null) {
      return change;
    }
    SkillWritten now = present.skill(base.getSkillId());
    if (now == null) {
      conflicts.add(base.getSlug() + " has been deleted since");
    } else if (change instanceof SkillUpdated update) {
      update(update, base, now);
    } else if (change instanceof ResourceUpserted file) {
      upsert(file, now);
    } else if (change instanceof ResourceDeleted deletion) {
      return delete(deletion, now);
    } else {
      conflicts.add(now.getSlug() + " has changed since its deletion was proposed");
    }
    return change;
  }

  private void update(SkillUpdated change, SkillWritten base, SkillWritten now) {
    String of = " of " + now.getSlug();
    change.setExpectedVersion(null);
    change.setSlug(
        field(
            "the slug" + of,
            change.getSlug(),
            base.getSlug(),
            mine -> ThreeWay.whole(base.getSlug(), mine, now.getSlug())));
    change.setName(
        field(
            "the name" + of,
            change.getName(),
            base.getName(),
            mine -> ThreeWay.whole(base.getName(), mine, now.getName())));
    change.setDescription(
        field(
            "the description" + of,
            change.getDescription(),
            base.getDescription(),
            mine -> merge.text(base.getDescription(), mine, now.getDescription())));
    change.setFrontmatter(
        field(
            "the frontmatter" + of,
            change.getFrontmatter(),
            base.getFrontmatter(),
            mine -> merge.json(base.getFrontmatter(), mine, now.getFrontmatter())));
    change.setMetadata(
        field(
            "the metadata" + of,
            change.getMetadata(),
            base.getMetadata(),
            mine -> merge.json(base.getMetadata(), mine, now.getMetadata())));
    change.setSourceUrl(
        field(
            "the source" + of,
            change.getSourceUrl(),
            base.getSourceUrl(),
            mine -> ThreeWay.whole(base.getSourceUrl(), mine, now.getSourceUrl())));
    change.setSourceIdentifier(
        field(
            "the source" + of,
            change.getSourceIdentifier(),
            base.getSourceIdentifier(),
            mine -> ThreeWay.whole(base.getSourceIdentifier(), mine, now.getSourceIdentifier())));
    for (ClearableField cleared : change.getClear()) {
      Function<SkillWritten, @Nullable String> value =
          cleared == ClearableField.SOURCE_URL
              ? SkillWritten::getSourceUrl
              : SkillWritten::getSourceIdentifier;
      if (value.apply(now) != null && !Objects.equals(value.apply(base), value.apply(now))) {
        conflict("the source" + of);
      }
    }
    change.setHeader(header(change.getHeader(), base, now));
    change.setMarkdown(
        content(now, MAIN_FILE, change.getMarkdown(), base.getMarkdown(), now.getMarkdown()));
  }

  /** Null has the decider make the merged fields' changes in the present block. */
  private @Nullable String header(@Nullable String mine, SkillWritten base, SkillWritten now) {
    String old = base.getHeader();
    String theirs = now.getHeader();
    if (mine == null || mine.equals(old)) {
      return null;
    } else if (old != null && theirs != null) {
      return merge.text(old, mine, theirs);
    }
    boolean sameFields =
        base.getFrontmatter().equals(now.getFrontmatter())
            && base.getName().equals(now.getName())
            && base.getDescription().equals(now.getDescription());
    return sameFields && Objects.equals(old, theirs) ? mine : null;
  }

  private void upsert(ResourceUpserted change, SkillWritten skill) {
    String skillId = skill.getSkillId();
    ResourceWritten base =
        change.getResourceId() != null
            ? files.get(Ids.normal(change.getResourceId()))
            : change.getMode() == UpsertMode.CREATE
                ? null
                : files.get(skillId + "/" + change.getPath());
    ResourceWritten now =
        base != null
            ? present.file(base.getResourceId())
            : change.getPath() == null ? null : present.fileAt(skillId, change.getPath());
    if (base == null) {
      // A file that this proposal deletes or moves may be at the path, and is no conflict.
      if (now != null && !files.containsKey(now.getResourceId())) {
        addedByBoth(change, skill, now);
      }
    } else if (now == null) {
      conflicts.add(skill.getSlug() + "/" + base.getPath() + " has been removed since");
    } else {
      String place = skill.getSlug() + "/" + now.getPath();
      change.setResourceId(now.getResourceId());
      change.setPath(
          field(
              "the path of " + place,
              change.getPath(),
              base.getPath(),
              mine -> ThreeWay.whole(base.getPath(), mine, now.getPath())));
      change.setKind(
          field(
              "the kind of " + place,
              change.getKind(),
              base.getKind(),
              mine -> ThreeWay.whole(base.getKind(), mine, now.getKind())));
      change.setMetadata(
          field(
              "the metadata of " + place,
              change.getMetadata(),
              base.getMetadata(),
              mine -> merge.json(base.getMetadata(), mine, now.getMetadata())));
      change.setContent(
          content(skill, now.getPath(), change.getContent(), base.getContent(), now.getContent()));
    }
  }

  private void addedByBoth(ResourceUpserted change, SkillWritten skill, ResourceWritten now) {
    byte[] mine = change.getContent() == null ? null : bytesOf(change.getContent());
    if (mine != null && Contents.refOf(mine).equals(now.getContent())) {
      change.setResourceId(now.getResourceId());
      change.setMode(UpsertMode.UPSERT);
    } else {
      conflicts.add("another " + skill.getSlug() + "/" + now.getPath() + " has been added since");
    }
  }

  private Object delete(ResourceDeleted change, SkillWritten skill) {
    ResourceWritten base = files.get(Ids.normal(change.getResourceId()));
    ResourceWritten now = present.file(Ids.normal(change.getResourceId()));
    if (now == null) {
      return SkillUpdated.newBuilder().setSkillId(skill.getSkillId()).build();
    } else if (!now.equals(base)) {
      conflicts.add(
          skill.getSlug() + "/" + now.getPath() + " has changed since its removal was proposed");
    }
    return change;
  }

  /** Null leaves the present value, which is right where the proposal did not change it. */
  private <T> @Nullable T field(
      String what, @Nullable T mine, @Nullable T base, Function<T, @Nullable T> merging) {
    if (mine == null || mine.equals(base)) {
      return null;
    }
    T merged = merging.apply(mine);
    if (merged == null) {
      conflict(what);
    }
    return merged;
  }

  private @Nullable Object content(
      SkillWritten skill, String path, @Nullable Object given, ContentRef base, ContentRef now) {
    byte[] mine = given == null ? null : bytesOf(given);
    if (mine == null || Contents.refOf(mine).equals(base)) {
      return null;
    } else if (base.equals(now) || Contents.refOf(mine).equals(now)) {
      return given;
    }
    boolean small =
        Math.max(mine.length, Math.max(base.getSize(), now.getSize())) <= Limits.MARKDOWN_SIZE;
    String text = small ? Contents.textOf(mine) : null;
    String old = text == null ? null : present.text(skill.getSkillId(), base);
    String theirs = old == null ? null : present.text(skill.getSkillId(), now);
    String merged =
        text == null || old == null || theirs == null ? null : merge.text(old, text, theirs);
    if (merged == null) {
      conflict((theirs == null ? "" : "the same lines of ") + skill.getSlug() + "/" + path);
    }
    return merged;
  }

  private void conflict(String what) {
    conflicts.add("both the proposal and a later version change " + what);
  }
}

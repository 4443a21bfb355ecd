package dev.skillstream.decider;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.command.ClearableField;
import dev.skillstream.command.ResourceDeleted;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.event.WriteAction;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Folds a command's changes into one edit per skill, and checks what they add up to. */
final class SkillEdits {
  private final PendingDecision pending;
  private final Problems problems;
  private final HeaderRules headers = new HeaderRules();
  private final VaultState state;
  private final GivenContent content;
  private final ResourceRules resources;
  private final Map<String, SkillEdit> edits = new LinkedHashMap<>();
  private final NavigableMap<Integer, SkillEdit> createdAt = new TreeMap<>();

  SkillEdits(PendingDecision pending, GivenContent content) {
    this.pending = pending;
    this.content = content;
    problems = pending.problems;
    state = pending.state;
    resources = new ResourceRules(pending, content);
  }

  Collection<SkillEdit> all() {
    return edits.values();
  }

  void collect() {
    pending.each(SkillCreated.class, this::create);
    pending.each(
        SkillUpdated.class,
        (change, position) ->
            edit(
                change.getSkillId(),
                change.getExpectedVersion(),
                position,
                skill -> update(skill, change, position)));
    pending.each(
        SkillDeleted.class,
        (change, position) ->
            edit(change.getSkillId(), change.getExpectedVersion(), position, this::delete));
    // Resources change in the order delete, update, create, whatever their order in the command.
    pending.each(
        ResourceDeleted.class,
        (change, position) ->
            edit(
                change.getSkillId(),
                null,
                position,
                skill -> resources.delete(skill, change, position)));
    for (boolean byId : List.of(true, false)) {
      pending.each(
          ResourceUpserted.class,
          (change, position) -> {
            if (byId == (change.getResourceId() != null)) {
              upsert(change, position);
            }
          });
    }
  }

  void validate() {
    int touched = edits.values().stream().mapToInt(skill -> skill.resources.size()).sum();
    problems.within("changes", "the command", touched, Limits.COMMAND_FILES, "files to change");
    Set<String> slugs = new HashSet<>();
    for (SkillEdit skill : edits.values()) {
      if (skill.deleted) {
        continue;
      }
      problems.about(skill.position);
      String slug = skill.after.getSlug();
      boolean isNew = skill.before == null || !skill.before.getSlug().equals(slug);
      if ((!isNew || Fields.slug(problems, slug))
          && (!slugs.add(slug)
              || (isNew && !edits.keySet().containsAll(state.skillsWithSlug(slug))))) {
        problems.conflict("slug", "slug " + Problems.quote(slug) + " is taken in this vault");
      }
      if (!skill.resources.isEmpty()) {
        problems.within(
            "resources", "the skill", skill.paths().size(), Limits.SKILL_FILES, "files");
        PathRules.checkTogether(problems, skill.paths().values());
      }
    }
    problems.about(-1);
  }

  private void create(SkillCreated change, int position) {
    String id =
        change.getRestoreId() == null
            ? pending.deriveNode(position)
            : Ids.normal(change.getRestoreId());
    SkillRemoved gone = change.getRestoreId() == null ? null : state.goneSkill(id);
    if (state.hasSkill(id) || edits.containsKey(id)) {
      problems.conflict("skillId", "skill " + id + " already exists");
      return;
    }
    if (gone == null && change.getRestoreId() != null) {
      problems.notFound("restoreId", "this vault has no deleted skill " + Problems.quote(id));
      return;
    }
    SkillEdit skill =
        new SkillEdit(
            state,
            null,
            new SkillWritten(
                id,
                gone == null ? 1 : gone.getVersion() + 1,
                gone == null ? WriteAction.CREATED : WriteAction.RESTORED,
                List.of(),
                "",
                null,
                "",
                "",
                new ContentRef("", 0L),
                "{}",
                null,
                "{}",
                null,
                null,
                gone == null ? pending.command.getActor() : gone.getCreatedBy(),
                gone == null ? pending.time : gone.getCreatedAt(),
                0L));
    edits.put(pending.report(position, id), skill);
    createdAt.put(position, skill);
    update(
        skill,
        new SkillUpdated(
            id,
            null,
            change.getSlug(),
            change.getName(),
            change.getDescription(),
            change.getMarkdown(),
            change.getFrontmatter(),
            change.getHeader(),
            change.getMetadata(),
            change.getSourceUrl(),
            change.getSourceIdentifier(),
            List.of()),
        position);
  }

  private void update(SkillEdit skill, SkillUpdated change, int position) {
    skill.position = position;
    SkillWritten after = skill.after;
    HeaderRules.Before before = HeaderRules.Before.of(after);
    after.setSlug(requireNonNullElse(change.getSlug(), after.getSlug()));
    if (change.getName() != null) {
      Fields.line(problems, "name", change.getName(), Limits.NAME_LENGTH);
      after.setName(change.getName());
    }
    if (change.getDescription() != null) {
      Fields.required(problems, "description", change.getDescription(), Limits.DESCRIPTION_LENGTH);
      after.setDescription(change.getDescription());
    }
    after.setFrontmatter(
        Fields.json(problems, "frontmatter", change.getFrontmatter(), after.getFrontmatter()));
    after.setMetadata(Fields.json(problems, "metadata", change.getMetadata(), after.getMetadata()));
    if ("".equals(change.getHeader())) {
      after.setHeader(null);
    } else if (change.getHeader() != null) {
      checkHeader(change.getHeader());
      after.setHeader(change.getHeader());
    } else if (problems.isEmpty() && !before.name().isEmpty()) {
      // A skill that is being created has no name yet, and no earlier fields to follow.
      headers.follow(before, after);
    }
    Fields.url(problems, "sourceUrl", change.getSourceUrl());
    Fields.optional(problems, "sourceIdentifier", change.getSourceIdentifier(), Limits.NOTE_LENGTH);
    after.setSourceUrl(
        next(change, ClearableField.SOURCE_URL, change.getSourceUrl(), after.getSourceUrl()));
    after.setSourceIdentifier(
        next(
            change,
            ClearableField.SOURCE_IDENTIFIER,
            change.getSourceIdentifier(),
            after.getSourceIdentifier()));
    if (change.getMarkdown() != null) {
      skill.markdown = content.read(change.getMarkdown(), Drafts.MAIN_FILE);
    }
  }

  private void checkHeader(String header) {
    if (Fields.fits(problems, "header", header)
        && (header.indexOf('\0') >= 0 || FrontmatterBlock.end(header) != header.length())) {
      problems.invalid(
          "header",
          "header must be one frontmatter block, from its opening --- to its closing one");
    }
  }

  private @Nullable String next(
      SkillUpdated change, ClearableField field, @Nullable String given, @Nullable String old) {
    if (!change.getClear().contains(field)) {
      return given == null ? old : given;
    }
    if (given != null) {
      problems.invalid("clear", field + " is both set and cleared");
    }
    return null;
  }

  private void delete(SkillEdit skill) {
    skill.deleted = true;
    List.copyOf(skill.paths().keySet()).forEach(id -> resources.remove(skill, id));
  }

  private void upsert(ResourceUpserted change, int position) {
    Map.Entry<Integer, SkillEdit> created = createdAt.floorEntry(position);
    String skillId =
        change.getSkillId() == null && created != null
            ? created.getValue().id
            : change.getSkillId();
    if (skillId != null) {
      edit(skillId, null, position, skill -> resources.upsert(skill, change, position));
    } else if (pending.command.getChanges().stream()
        .limit(position)
        .noneMatch(SkillCreated.class::isInstance)) {
      problems.invalid(
          "skillId", "a ResourceUpserted needs a skillId, or a SkillCreated before it");
    }
  }

  private void edit(
      String givenId,
      @Nullable Integer expectedVersion,
      int position,
      java.util.function.Consumer<SkillEdit> action) {
    SkillEdit skill = edits.computeIfAbsent(Ids.normal(givenId), id -> load(id, position));
    if (skill == null || skill.deleted) {
      problems.noSuch("skillId", "Skill", givenId);
      return;
    }
    int version = skill.after.getVersion() - 1;
    if (expectedVersion != null && expectedVersion != version) {
      problems.add(
          ProblemCode.STALE_VERSION,
          "expectedVersion",
          "the skill is at version " + version + ", not " + expectedVersion);
    }
    pending.report(position, skill.id);
    action.accept(skill);
  }

  private @Nullable SkillEdit load(String id, int position) {
    SkillWritten old = state.skill(id);
    if (old == null) {
      return null;
    }
    SkillEdit skill =
        new SkillEdit(
            state,
            old,
            SkillWritten.newBuilder(old)
                .setVersion(old.getVersion() + 1)
                .setAction(WriteAction.UPDATED)
                .setChanged(List.of())
                .setPreviousSlug(null)
                .build());
    skill.position = position;
    return skill;
  }
}

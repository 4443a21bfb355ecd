package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.command.ResourceDeleted;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.event.ResourceRemoved;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Applies resource changes to the edit of their skill. */
final class ResourceRules {
  private final PendingDecision pending;
  private final Problems problems;
  private final GivenContent content;

  ResourceRules(PendingDecision pending, GivenContent content) {
    this.pending = pending;
    this.content = content;
    problems = pending.problems;
  }

  void delete(SkillEdit skill, ResourceDeleted change, int position) {
    String id = Ids.normal(change.getResourceId());
    if (skill.paths().containsKey(id)) {
      remove(skill, pending.report(position, id));
    } else {
      notOwned(id);
    }
  }

  void remove(SkillEdit skill, String id) {
    existing(skill, id).deleted = true;
    skill.paths().remove(id);
  }

  void upsert(SkillEdit skill, ResourceUpserted change, int position) {
    ResourceEdit resource = find(skill, change, position);
    if (resource == null) {
      return;
    }
    pending.report(position, resource.id);
    resource.position = position;
    ResourceWritten after = resource.after;
    if (change.getPath() != null) {
      after.setPath(change.getPath());
      if (PathRules.check(problems, change.getPath())) {
        skill.paths().put(resource.id, change.getPath());
      }
    }
    after.setKind(requireNonNullElse(change.getKind(), after.getKind()));
    after.setMetadata(Fields.json(problems, "metadata", change.getMetadata(), after.getMetadata()));
    if (change.getContent() != null) {
      resource.content = content.read(change.getContent(), after.getPath());
      after.setBinary(resource.content != null && Contents.textOf(resource.content) == null);
      if (resource.content != null
          && ResourceEdit.isScanned(after)
          && !GivenContent.fitsAsMarkdown(problems, after.getPath(), resource.content.length)) {
        resource.content = null;
      }
    } else if (resource.content == null && resource.before == null) {
      problems.inFile(
          ProblemCode.INVALID, "content", after.getPath(), "a new resource needs content");
    } else if (resource.content == null
        && resource.before != null
        && ResourceEdit.isScanned(after)
        && !ResourceEdit.isScanned(resource.before)) {
      // The store holds no content, so it cannot look for mentions in what it was sent earlier.
      problems.inFile(
          ProblemCode.INVALID,
          "content",
          after.getPath(),
          "a file that becomes markdown by renaming needs its content sent again");
    }
  }

  private @Nullable ResourceEdit find(SkillEdit skill, ResourceUpserted change, int position) {
    String path = change.getPath();
    if (change.getResourceId() != null) {
      String id = Ids.normal(change.getResourceId());
      if (skill.paths().containsKey(id)) {
        return existing(skill, id);
      }
      ResourceRemoved gone = pending.state.goneResource(id);
      if (change.getMode() != UpsertMode.RESTORE
          || gone == null
          || !gone.getSkillId().equals(skill.id)
          || skill.resources.containsKey(id)) {
        notOwned(id);
        return null;
      }
      ResourceEdit restored = fresh(skill, id, gone.getPath());
      restored.restored = true;
      skill.paths().put(id, gone.getPath());
      return restored;
    }
    if (path == null) {
      problems.invalid("path", "a resource needs an id or a path");
      return null;
    }
    if (change.getMode() != UpsertMode.CREATE) {
      for (Map.Entry<String, String> known : skill.paths().entrySet()) {
        if (known.getValue().equals(path)) {
          return existing(skill, known.getKey());
        }
      }
    }
    return fresh(skill, pending.deriveNode(position), path);
  }

  private ResourceEdit fresh(SkillEdit skill, String id, String path) {
    ResourceEdit resource =
        new ResourceEdit(
            null,
            new ResourceWritten(
                id,
                skill.id,
                path,
                PathRules.kindOf(path),
                new ContentRef("", 0L),
                false,
                "{}",
                pending.time));
    skill.resources.put(id, resource);
    return resource;
  }

  private ResourceEdit existing(SkillEdit skill, String id) {
    return skill.resources.computeIfAbsent(
        id, same -> ResourceEdit.of(requireNonNull(pending.state.resource(id))));
  }

  private void notOwned(String id) {
    problems.invalid(
        "resourceId", "resource " + Problems.quote(id) + " does not belong to this skill");
  }
}

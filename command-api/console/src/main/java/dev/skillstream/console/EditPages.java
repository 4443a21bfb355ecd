package dev.skillstream.console;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.history.History;
import dev.skillstream.json.Json;
import dev.skillstream.message.Failure;
import dev.skillstream.message.HistoryEntry;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.message.VaultView;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Resource;
import dev.skillstream.screening.Allowances;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.EditedPart;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.wire.Limits;
import dev.skillstream.write.Intent;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The editor. A save is merged with what others have saved since the editing began. */
record EditPages(SkillWrites skillWrites) {
  private static final int ATTEMPTS = 3;

  void mount(Router router) {
    router.get(
        "/vaults/{vault}/new",
        visit -> show(visit, visit.vault(), new Draft("", false, "", 0, "", "", "", "", "", "{}")));
    router.post("/vaults/{vault}/new", this::create);
    router.get("/vault/skills/{id}/edit", this::open);
    router.post("/vault/skills/{id}/edit", this::save);
  }

  private void open(Visit visit) {
    String path = visit.http().queryParam("file");
    Document document = visit.document(resource -> resource.path().equals(path));
    Resource resource =
        path == null || path.isEmpty() ? null : Document.resource(document.resources(), path);
    if (resource != null && (resource.binary() || resource.size() > Limits.MARKDOWN_SIZE)) {
      throw Failure.invalid(
          "file",
          "This file is binary or too large for the editor. Change it with skillstream clone and"
              + " update.");
    }
    show(visit, document.vault(), Draft.of(document, path != null, resource));
  }

  private static void show(Visit visit, VaultView vault, Draft draft) {
    if (!visit.mayWrite(vault.id()) && !visit.mayPropose(vault.id())) {
      throw new Failure(
          Failure.Kind.FORBIDDEN,
          visit.caller().readOnly()
              ? "You are signed in with a read-only token"
              : "This vault is read-only for you. Duplicate the skill into your own vault to change"
                  + " it.");
    }
    visit.show("edit", vault, Map.of("draft", draft));
  }

  private Reply create(Visit visit) {
    VaultView vault = visit.vault();
    EditedPart part = Draft.submitted(visit, "").edited(visit, vault.id(), null);
    NewSkill skill =
        new NewSkill(
            part.slug(),
            part.name(),
            part.description(),
            part.text(),
            allowing(visit, "{}"),
            null,
            null,
            null,
            null,
            null,
            vault.id());
    Reply question = visit.askAbout(skillWrites.doubtsAbout(visit.intent(), skill), true);
    return question != null
        ? question
        : visit.done(
            Urls.skill(skillWrites.create(visit.intent(), skill).getIds().get(0)),
            "Created " + part.slug() + ".");
  }

  private Reply save(Visit visit) {
    HistoryQueries.Version skill = visit.lastVersion();
    Draft draft = Draft.submitted(visit, skill.skillId());
    Document base = draft.base(visit);
    EditedPart mine = draft.edited(visit, skill.vaultId(), base);
    EditedPart old = base == null ? EditedPart.NONE : draft.partOf(base);
    for (int attempt = 1; ; attempt++) {
      try {
        return merge(visit, draft, old, mine, attempt == 1 ? "" : "-" + attempt);
      } catch (Failure failure) {
        // Another save came between the merge and its command.
        if (failure.kind() != Failure.Kind.STALE_VERSION || attempt == ATTEMPTS) {
          throw failure;
        }
      }
    }
  }

  private Reply merge(Visit visit, Draft draft, EditedPart old, EditedPart mine, String step) {
    Document current = visit.document(resource -> resource.id().equals(draft.resourceId()));
    int version = current.skill().version();
    EditedPart theirs = draft.partOf(current);
    boolean isNew = theirs.equals(EditedPart.NONE);
    if (isNew && current.resources().stream().anyMatch(file -> file.path().equals(mine.path()))) {
      throw Failure.at(
          Failure.Kind.CONFLICT, "path", "The skill already has a file at this path", null);
    }
    boolean gone = isNew && !draft.resourceId().isEmpty();
    EditedPart merged = isNew || theirs.equals(old) ? mine : mine.over(theirs, old);
    EditedPart theirWay =
        gone ? theirs : isNew || theirs.equals(old) ? mine : theirs.over(mine, old);
    if (visit.field("resolve").equals("theirs " + version) && !gone) {
      merged = theirWay;
    } else if (!merged.equals(theirWay) && !visit.field("resolve").equals("mine " + version)) {
      return visit.ask(
          409,
          "part/conflict",
          Map.of(
              "others",
              savedSince(visit, draft),
              "version",
              version,
              "gone",
              gone,
              "diff",
              visit.diff(theirWay.diffTo(merged))));
    }

    if (!draft.isFile()
        && !merged.slug().equals(theirs.slug())
        && visit.field("breaks").isEmpty()) {
      List<NamedReference> references =
          visit.namedReferences(current, false).stream()
              .filter(one -> !one.staysInItsSkill())
              .toList();
      if (!references.isEmpty()) {
        return visit.ask(
            409,
            "part/newSlug",
            Map.of(
                "references",
                references,
                "rename",
                Urls.skill(draft.skillId()) + "/rename?slug=" + Urls.query(merged.slug())));
      }
    }

    SkillPatch patch = patch(draft, theirs, merged, allowing(visit, current.skill().frontmatter()));
    Intent intent = visit.step(step, version);
    dev.skillstream.value.Node node = visit.lastVersion().node();
    Reply question = visit.askAbout(skillWrites.doubtsAbout(intent, node, patch), true);
    if (question != null) {
      return question;
    }
    Outcome outcome = skillWrites.update(intent, node, patch);
    return visit.done(
        draft.isFile() ? Urls.file(draft.skillId(), merged.path()) : Urls.saved(visit, outcome),
        !outcome.getChanged()
            ? "Nothing was different, so no version was made."
            : "Saved as version "
                + (version + 1)
                + (version == draft.version() ? "." : ", together with what was saved meanwhile."));
  }

  private static List<HistoryEntry> savedSince(Visit visit, Draft draft) {
    int after = Math.max(draft.version(), visit.lastVersion().version() - 10);
    return visit
        .read(reading -> new History(reading).of(draft.skillId(), Integer.toString(after), 10))
        .items();
  }

  /** The frontmatter with what the author has just allowed; null if that is nothing. */
  private static @Nullable ObjectNode allowing(Visit visit, String frontmatter) {
    List<String> allowed = visit.words("allowed");
    return allowed.isEmpty()
        ? null
        : Allowances.with((ObjectNode) Json.parse(frontmatter), allowed);
  }

  private static SkillPatch patch(
      Draft draft, EditedPart now, EditedPart wanted, @Nullable ObjectNode frontmatter) {
    if (!draft.isFile()) {
      return new SkillPatch(
          wanted.slug(),
          wanted.name(),
          wanted.description(),
          wanted.text(),
          frontmatter,
          null,
          null,
          null,
          null,
          null,
          null);
    }
    String id = now.equals(EditedPart.NONE) ? null : draft.resourceId();
    // Someone may have made it binary meanwhile, which reads as an empty text.
    String text = id != null && wanted.text().equals(now.text()) ? null : wanted.text();
    ResourceInput file = new ResourceInput(id, wanted.path(), null, text, null, null, null);
    return new SkillPatch(
        null, null, null, null, frontmatter, null, null, null, null, List.of(file), null);
  }
}

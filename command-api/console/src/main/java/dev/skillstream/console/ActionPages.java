package dev.skillstream.console;

import dev.skillstream.caller.Secrets;
import dev.skillstream.link.Ends;
import dev.skillstream.link.Impacts;
import dev.skillstream.link.ManualLinks;
import dev.skillstream.message.Impact;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.Resource;
import dev.skillstream.report.Wording;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Renaming;
import dev.skillstream.skill.SkillCopies;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.write.Intent;
import java.util.List;
import java.util.Map;

/** Renaming, duplicating and deleting, and manual links. */
record ActionPages(
    ManualLinks manualLinks, SkillWrites skillWrites, SkillCopies skillCopies, Renaming renaming) {
  void mount(Router router) {
    router.get("/vault/skills/{id}/duplicate", this::duplicateForm);
    router.post("/vault/skills/{id}/duplicate", this::duplicate);
    router.get("/vault/skills/{id}/rename", this::renameForm);
    router.post("/vault/skills/{id}/rename", this::rename);
    router.get("/vault/skills/{id}/delete", this::deleteForm);
    router.post("/vault/skills/{id}/delete", this::delete);
    router.post("/vault/skills/{id}/links", this::link);
    router.post(
        "/vault/skills/{id}/links/{link}/remove",
        visit -> {
          manualLinks.remove(visit.intent(), visit.http().pathParam("link"));
          return visit.done(sourcePage(visit), "Removed the link.");
        });
  }

  private Reply link(Visit visit) {
    String chosen = visit.field("targetId");
    String targetId =
        chosen.isEmpty()
            ? Refusal.blaming(
                    "target",
                    () -> visit.read(reading -> reading.skill(visit.field("target"), null)))
                .id()
            : chosen;
    String kind = visit.field("kind");
    String note = visit.field("note");
    Reply question =
        visit.askAbout(
            manualLinks.doubtsAbout(visit.intent(), visit.lastVersion().node(), kind, note), false);
    if (question != null) {
      return question;
    }
    manualLinks.add(
        visit.intent(), visit.field("sourceId"), targetId, kind, note.isBlank() ? null : note);
    return visit.done(sourcePage(visit), "Added the link.");
  }

  private static String sourcePage(Visit visit) {
    String id = visit.field("sourceId");
    NamedNode source = visit.read(reading -> reading.nodes(List.of(id))).get(id);
    return source == null ? "/" : Urls.of(Ends.of(source));
  }

  private void deleteForm(Visit visit) {
    Document document = visit.document(resource -> false);
    // The dry run refuses someone who may not delete it.
    remove(visit, visit.dryRun(), document);
    Impact impact = impactOfDeleting(visit, document);
    visit.show(
        "delete",
        document,
        Map.of("file", visit.parameter("file"), "impact", impact, "seen", seen(document, impact)));
  }

  private Reply delete(Visit visit) {
    Document document = visit.document(resource -> false);
    visit.requireSeen(
        seen(document, impactOfDeleting(visit, document)),
        "The skill, or what refers to it, has changed meanwhile");
    remove(visit, visit.intent(document.skill().version()), document);
    String file = visit.parameter("file");
    // A deleted skill's history says what broke, and has the button that restores it.
    return visit.done(
        Urls.skill(document.skill().id()) + (file.isEmpty() ? "/history" : ""),
        "Deleted " + (file.isEmpty() ? document.skill().slug() : file) + ".");
  }

  private static String seen(Document document, Impact impact) {
    return Secrets.hash(document.skill().version() + " " + impact.references() + impact.unseen());
  }

  private static Impact impactOfDeleting(Visit visit, Document document) {
    String file = visit.parameter("file");
    String path = file.isEmpty() ? null : Document.resource(document.resources(), file).path();
    return Impacts.of(visit.reads(), visit.caller(), document.skill().id(), path);
  }

  /** The skill, or with the parameter {@code file} one of its resources. */
  private void remove(Visit visit, Intent intent, Document document) {
    if (visit.parameter("file").isEmpty()) {
      skillWrites.delete(intent, visit.lastVersion().node());
      return;
    }
    Resource file = Document.resource(document.resources(), visit.parameter("file"));
    skillWrites.update(
        intent,
        visit.lastVersion().node(),
        SkillPatch.of(new ResourceInput(file.id(), null, null, null, null, null, true)));
  }

  private void duplicateForm(Visit visit) {
    visit.caller().requireWriter();
    visit.show(
        "duplicate",
        visit.document(resource -> false),
        Map.of(
            "vaults",
            visit.frame("").vaults().stream()
                .filter(vault -> visit.mayWrite(vault.id()))
                .toList()));
  }

  private Reply duplicate(Visit visit) {
    HistoryQueries.Version original = visit.seenVersion();
    String slug = visit.field("slug").strip();
    Outcome copy =
        skillCopies.duplicate(
            visit.intent(),
            original.skillId(),
            visit.field("vault"),
            slug.isEmpty() ? null : slug,
            visit.field("name"));
    return visit.done(
        Urls.skill(copy.getIds().get(0)), "This is the new copy of " + original.slug() + ".");
  }

  /** Once it has a slug, it shows the diff. */
  private void renameForm(Visit visit) {
    Document document = visit.document(resource -> false);
    String slug = visit.parameter("slug").strip();
    Preview<Renamed> preview =
        slug.isEmpty()
            ? Preview.none()
            : visit.preview(
                () ->
                    renaming.run(
                        visit.dryRun(),
                        visit.lastVersion().node(),
                        new SkillMessages.NewSlug(slug, null, null)));
    visit.show(
        "rename",
        document,
        Map.of("slug", slug, "preview", preview, "diff", preview.diff(visit, Renamed::diff)));
  }

  private Reply rename(Visit visit) {
    Renamed done =
        renaming.run(
            visit.intent(),
            visit.lastVersion().node(),
            new SkillMessages.NewSlug(
                visit.field("slug"), visit.field("plan"), visit.http().formParams("also")));
    return visit.done(
        Urls.skill(done.id()),
        "Renamed %s to %s, and rewrote %s."
            .formatted(done.from(), done.slug(), Wording.count(done.references(), "reference")));
  }
}

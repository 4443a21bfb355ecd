package dev.skillstream.console;

import dev.skillstream.http.Statuses;
import dev.skillstream.link.Ends;
import dev.skillstream.link.Impacts;
import dev.skillstream.link.ManualLinks;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.Resource;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Renaming;
import dev.skillstream.skill.SkillCopies;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.write.Doubts;
import dev.skillstream.write.Intent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Renaming, duplicating and deleting, and manual links. */
record ActionPages(
    ManualLinks manualLinks, SkillWrites skillWrites, SkillCopies skillCopies, Renaming renaming) {
  void mount(Router router) {
    router.get("/vault/skills/{id}/duplicate", visit -> duplicateForm(visit, ""));
    router.get(
        "/vault/skills/{id}/rename",
        visit -> renameForm(visit, visit.parameter("slug").strip(), ""));
    router.post("/vault/skills/{id}/rename", this::rename);
    router.post("/vault/skills/{id}/duplicate", this::duplicate);
    router.get(
        "/vault/skills/{id}/delete",
        visit -> {
          Document document = visit.document(resource -> false);
          // The dry run refuses someone who may not delete it.
          delete(visit, visit.dryRun());
          String file = visit.parameter("file");
          String path =
              file.isEmpty() ? null : Document.resource(document.resources(), file).path();
          visit.show(
              "delete",
              document,
              Map.of(
                  "file",
                  file,
                  "impact",
                  Impacts.of(visit.reads(), visit.caller(), document.skill().id(), path)));
        });
    router.post(
        "/vault/skills/{id}/delete",
        visit -> {
          delete(visit, visit.intent());
          // A deleted skill's history says what broke, and has the button that restores it.
          visit.redirect(
              Urls.skill(visit.lastVersion().skillId())
                  + (visit.parameter("file").isEmpty() ? "/history" : ""));
        });
    router.post(
        "/vault/skills/{id}/links",
        visit -> {
          String chosen = visit.field("targetId");
          String targetId =
              chosen.isEmpty()
                  ? visit.read(reading -> reading.skill(visit.field("target"), null)).id()
                  : chosen;
          if (asksAboutNote(visit, targetId)) {
            return;
          }
          manualLinks.add(
              visit.intent(),
              visit.field("sourceId"),
              targetId,
              visit.field("kind"),
              visit.field("note").isBlank() ? null : visit.field("note"));
          backToSource(visit);
        });
    router.post(
        "/vault/skills/{id}/links/{link}/remove",
        visit -> {
          manualLinks.remove(visit.intent(), visit.http().pathParam("link"));
          backToSource(visit);
        });
  }

  /** Shows the link's form again if there is something to ask before it goes into the log. */
  private boolean asksAboutNote(Visit visit, String targetId) {
    String sourceId = visit.field("sourceId");
    Doubts open =
        visit.unanswered(
            manualLinks.doubtsAbout(
                visit.intent(),
                visit.lastVersion().node(),
                visit.field("kind"),
                visit.field("note")));
    if (!open.found().isEmpty()) {
      visit.http().status(400);
      visit.show(
          "note",
          "",
          Map.of(
              "doubts",
              open,
              "action",
              visit.http().path(),
              "sourceId",
              sourceId,
              "targetId",
              targetId,
              "kind",
              visit.field("kind"),
              "note",
              visit.field("note")));
    }
    return !open.found().isEmpty();
  }

  private void backToSource(Visit visit) {
    NamedNode source =
        visit
            .read(reading -> reading.nodes(List.of(visit.field("sourceId"))))
            .get(visit.field("sourceId"));
    visit.redirect(source == null ? "/" : Urls.of(Ends.of(source)));
  }

  /** The skill, or with the parameter {@code file} one of its resources. */
  private Outcome delete(Visit visit, Intent intent) {
    if (visit.parameter("file").isEmpty()) {
      return skillWrites.delete(intent, visit.lastVersion().node());
    }
    Resource file =
        Document.resource(visit.document(resource -> false).resources(), visit.parameter("file"));
    return skillWrites.update(
        intent,
        visit.lastVersion().node(),
        SkillPatch.of(new ResourceInput(file.id(), null, null, null, null, null, true)));
  }

  private void duplicate(Visit visit) {
    try {
      String slug = visit.field("slug").strip();
      Outcome copy =
          skillCopies.duplicate(
              visit.intent(),
              visit.lastVersion().skillId(),
              visit.field("vault"),
              slug.isEmpty() ? null : slug,
              visit.field("name"));
      visit.redirect(Urls.skill(copy.getIds().get(0)));
    } catch (Failure failure) {
      visit.http().status(Statuses.of(failure));
      duplicateForm(visit, failure.getMessage());
    }
  }

  private void duplicateForm(Visit visit, String fault) {
    visit.show("duplicate", visit.document(resource -> false), Map.of("fault", fault));
  }

  private void rename(Visit visit) {
    try {
      visit.redirect(
          Urls.skill(
              renaming
                  .run(
                      visit.intent(),
                      visit.lastVersion().node(),
                      new SkillMessages.NewSlug(
                          visit.field("slug"),
                          visit.field("plan"),
                          visit.http().formParams("also")))
                  .id()));
    } catch (Failure failure) {
      visit.http().status(Statuses.of(failure));
      renameForm(visit, visit.field("slug"), failure.getMessage());
    }
  }

  /** Once it has a slug, it shows the diff. */
  private void renameForm(Visit visit, String slug, String fault) {
    Document document = visit.document(resource -> false);
    List<Renamed> planned = new ArrayList<>();
    try {
      if (!slug.isEmpty()) {
        planned.add(
            renaming.run(
                visit.dryRun(),
                visit.lastVersion().node(),
                new SkillMessages.NewSlug(slug, null, null)));
      }
    } catch (Failure failure) {
      visit.http().status(Statuses.of(failure));
      fault = failure.getMessage();
    }
    visit.show("rename", document, Map.of("slug", slug, "fault", fault, "planned", planned));
  }
}

package dev.skillstream.console;

import dev.skillstream.link.Impacts;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.report.Wording;
import dev.skillstream.skill.Deprecating;
import dev.skillstream.skill.Document;
import dev.skillstream.write.Intent;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Deprecating a skill, and with the parameter {@code in} moving one vault's references away from
 * it. The form's address holds what was previewed.
 */
record DeprecationPages(Deprecating deprecating) {
  void mount(Router router) {
    router.get("/vault/skills/{id}/deprecate", this::form);
    router.post("/vault/skills/{id}/deprecate", this::send);
  }

  private Reply send(Visit visit) {
    String slug = visit.seenVersion().slug();
    String plan = visit.field("plan");
    Renamed done =
        run(visit, visit.intent(), plan.isEmpty() ? null : plan, visit.http().formParams("also"));
    String moved =
        done.references() == 0
            ? ""
            : " Moved "
                + Wording.count(done.references(), "reference")
                + " to "
                + done.slug()
                + ".";
    return visit.parameter("in").isEmpty()
        ? visit.done(
            Urls.skill(done.id()),
            slug
                + (visit.field("clear").isEmpty() ? " is" : " is no longer")
                + " deprecated."
                + moved)
        : visit.done(
            Urls.vault(visit.vault(visit.parameter("in")).slug()) + "/broken",
            moved.isEmpty() ? "No reference had to move." : moved.strip());
  }

  private void form(Visit visit) {
    Document document = visit.document(resource -> false);
    String in = visit.parameter("in");
    Preview<Renamed> preview =
        visit.parameter("preview").isEmpty() && in.isEmpty()
            ? Preview.none()
            : visit.preview(() -> run(visit, visit.dryRun(), null, null));
    // The frame says who may write, which for a move is a question about the other vault.
    visit.show(
        "deprecate",
        in.isEmpty() ? document.vault().slug() : visit.vault(in).slug(),
        Map.of(
            "document", document,
            "deprecation", visit.deprecation(),
            "impact", Impacts.of(visit.reads(), visit.caller(), document.skill().id(), null),
            "wanted", wanted(visit, null, null),
            "in", in,
            "preview", preview,
            "diff", preview.diff(visit, Renamed::diff)));
  }

  private Renamed run(
      Visit visit, Intent intent, @Nullable String plan, @Nullable List<String> also) {
    String id = visit.lastVersion().skillId();
    String vault = visit.parameter("in");
    return vault.isEmpty()
        ? deprecating.deprecate(intent, id, wanted(visit, plan, also))
        : deprecating.migrate(
            intent, id, visit.vault(vault).id(), new SkillMessages.Migration(vault, plan, also));
  }

  private static SkillMessages.Retirement wanted(
      Visit visit, @Nullable String plan, @Nullable List<String> also) {
    String use = visit.parameter("use").strip();
    String reason = visit.parameter("reason").strip();
    return new SkillMessages.Retirement(
        use.isEmpty() ? null : use,
        reason.isEmpty() ? null : reason,
        !visit.parameter("rewrite").isEmpty(),
        !visit.field("clear").isEmpty(),
        plan,
        also);
  }
}

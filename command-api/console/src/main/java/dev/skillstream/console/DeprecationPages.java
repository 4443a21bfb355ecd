package dev.skillstream.console;

import dev.skillstream.http.Statuses;
import dev.skillstream.link.Impacts;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.skill.Deprecating;
import dev.skillstream.skill.Document;
import dev.skillstream.write.Intent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Deprecating a skill, and with the parameter {@code in} moving one vault's references away from
 * it. The form's address holds what was previewed.
 */
record DeprecationPages(Deprecating deprecating) {
  void mount(Router router) {
    router.get("/vault/skills/{id}/deprecate", visit -> form(visit, ""));
    router.post(
        "/vault/skills/{id}/deprecate",
        visit -> {
          try {
            String plan = visit.field("plan");
            String id =
                run(
                        visit,
                        visit.intent(),
                        plan.isEmpty() ? null : plan,
                        visit.http().formParams("also"))
                    .id();
            visit.redirect(
                visit.parameter("in").isEmpty()
                    ? Urls.skill(id)
                    : Urls.vault(visit.vault(visit.parameter("in")).slug()) + "/broken");
          } catch (Failure failure) {
            visit.http().status(Statuses.of(failure));
            form(visit, failure.getMessage());
          }
        });
  }

  private void form(Visit visit, String earlierFault) {
    Document document = visit.document(resource -> false);
    List<Renamed> planned = new ArrayList<>();
    String fault = earlierFault;
    try {
      if (!visit.parameter("preview").isEmpty() || !visit.parameter("in").isEmpty()) {
        planned.add(run(visit, visit.dryRun(), null, null));
      }
    } catch (Failure failure) {
      visit.http().status(Statuses.of(failure));
      fault = failure.getMessage();
    }
    // The frame says who may write, which for a move is a question about the other vault.
    visit.show(
        "deprecate",
        visit.parameter("in").isEmpty()
            ? document.vault().slug()
            : visit.vault(visit.parameter("in")).slug(),
        Map.of(
            "document",
            document,
            "deprecation",
            visit.deprecation(),
            "impact",
            Impacts.of(visit.reads(), visit.caller(), document.skill().id(), null),
            "wanted",
            wanted(visit, null, null),
            "in",
            visit.parameter("in"),
            "fault",
            fault,
            "planned",
            planned));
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

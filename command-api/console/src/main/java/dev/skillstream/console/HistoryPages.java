package dev.skillstream.console;

import dev.skillstream.history.Activities;
import dev.skillstream.history.History;
import dev.skillstream.history.VersionDiffs;
import dev.skillstream.http.Statuses;
import dev.skillstream.link.Impacts;
import dev.skillstream.message.Failure;
import dev.skillstream.message.HistoryEntry;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.message.VaultView;
import dev.skillstream.message.VersionDiff;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.SkillCopies;
import dev.skillstream.undo.Undoing;
import dev.skillstream.write.Intent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A vault's activity, and a skill's versions. */
record HistoryPages(Reads reads, SkillCopies skillCopies, Undoing undoing) {
  private static final int PAGE = 50;

  void mount(Router router) {
    router.get(
        "/vaults/{vault}/activity",
        visit -> {
          VaultView vault = visit.vault();
          visit.show(
              "activity",
              vault,
              Map.of(
                  "page",
                  visit.read(
                      reading ->
                          new Activities(reading)
                              .of(vault.id(), true, visit.http().queryParam("cursor"), PAGE))));
        });
    router.get("/vaults/{vault}/undo/{sequence}", visit -> undo(visit, visit.dryRun()));
    router.post("/vaults/{vault}/undo/{sequence}", visit -> undo(visit, visit.intent()));
    router.get("/vault/skills/{id}/history", this::versions);
    router.post("/vault/skills/{id}/revert", this::revert);
    router.post("/vault/skills/{id}/restore", this::restore);
  }

  /** Shows the diff or undoes. A refusal is shown on the same page. */
  private void undo(Visit visit, Intent intent) {
    VaultView vault = visit.vault();
    int sequence = Visit.number(visit.http().pathParam("sequence"), "sequence");
    List<HistoryMessages.Undone> planned = List.of();
    List<Failure> refusals = List.of();
    try {
      planned = List.of(undoing.run(intent, vault.id(), sequence));
    } catch (Failure failure) {
      visit.http().status(Statuses.of(failure));
      refusals = List.of(failure);
    }
    if (intent.dryRun() || planned.isEmpty()) {
      visit.show(
          "undo", vault, Map.of("sequence", sequence, "planned", planned, "refusals", refusals));
    } else {
      visit.redirect(Urls.vault(vault.slug()) + "/activity");
    }
  }

  private void revert(Visit visit) {
    HistoryQueries.Version latest = visit.lastVersion();
    int version = Visit.number(visit.field("version"), "version");
    visit.redirect(Urls.saved(visit, skillCopies.revert(visit.intent(), latest, version)));
  }

  private void restore(Visit visit) {
    String slug = visit.field("slug").strip();
    visit.redirect(
        Urls.saved(visit, skillCopies.restore(visit.intent(), visit.lastVersion(), slug)));
  }

  /** The versions around the chosen one, and what that one changed. */
  private void versions(Visit visit) {
    HistoryQueries.Version latest = visit.lastVersion();
    int chosen =
        visit.parameter("version").isEmpty()
            ? latest.version()
            : Visit.number(visit.parameter("version"), "version");
    int after = Math.max(0, Math.min(chosen + PAGE / 2, latest.version()) - PAGE);
    List<HistoryEntry> versions =
        new ArrayList<>(
            visit
                .read(
                    reading ->
                        new History(reading).of(latest.skillId(), Integer.toString(after), PAGE))
                .items());
    Collections.reverse(versions);
    List<VersionDiff> diff;
    try {
      diff =
          List.of(
              VersionDiffs.of(reads, visit.caller(), latest.skillId(), chosen - 1, chosen, false));
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.PURGED && failure.kind() != Failure.Kind.TOO_LARGE) {
        throw failure;
      }
      diff = List.of();
    }
    visit.show(
        "history",
        visit.vault(latest.vaultId()),
        Map.of(
            "latest",
            latest,
            "versions",
            versions,
            "chosen",
            chosen,
            "deprecation",
            visit.deprecation(),
            "impact",
            latest.isDeletion()
                ? Optional.of(Impacts.of(reads, visit.caller(), latest.skillId(), null))
                : Optional.empty(),
            "diff",
            diff));
  }
}

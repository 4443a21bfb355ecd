package dev.skillstream.console;

import dev.skillstream.history.Activities;
import dev.skillstream.history.History;
import dev.skillstream.history.VersionDiffs;
import dev.skillstream.link.Impacts;
import dev.skillstream.message.Activity;
import dev.skillstream.message.Failure;
import dev.skillstream.message.HistoryEntry;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.message.VaultView;
import dev.skillstream.message.VersionDiff;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.SkillCopies;
import dev.skillstream.undo.Undoing;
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
    router.get("/vaults/{vault}/undo/{sequence}", this::undoForm);
    router.post("/vaults/{vault}/undo/{sequence}", this::undo);
    router.get("/vault/skills/{id}/revert", this::revertForm);
    router.get("/vault/skills/{id}/history", this::versions);
    router.post("/vault/skills/{id}/revert", this::revert);
    router.post("/vault/skills/{id}/restore", this::restore);
  }

  private void undoForm(Visit visit) {
    VaultView vault = visit.vault();
    int sequence = Visit.number(visit.http().pathParam("sequence"), "sequence");
    Preview<HistoryMessages.Undone> preview =
        visit.preview(() -> undoing.run(visit.dryRun(), vault.id(), sequence));
    visit.show(
        "undo",
        vault,
        Map.of(
            "sequence", sequence,
            "preview", preview,
            "diff", preview.diff(visit, HistoryMessages.Undone::diff)));
  }

  private Reply undo(Visit visit) {
    VaultView vault = visit.vault();
    int sequence = Visit.number(visit.http().pathParam("sequence"), "sequence");
    Activity undone = undoing.run(visit.intent(), vault.id(), sequence).undone();
    return visit.done(
        Urls.vault(vault.slug()) + "/activity",
        "Undone: " + undone.actorName() + " " + undone.summary() + ".");
  }

  private void revertForm(Visit visit) {
    HistoryQueries.Version latest = visit.lastVersion();
    int version = Visit.number(visit.parameter("version"), "version");
    visit.show(
        "revert",
        visit.vault(latest.vaultId()),
        Map.of(
            "latest", latest,
            "version", version,
            "changes",
                changes(
                    visit, new VersionDiffs.Step(latest.skillId(), latest.version(), version))));
  }

  private Reply revert(Visit visit) {
    HistoryQueries.Version latest = visit.seenVersion();
    int version = Visit.number(visit.field("version"), "version");
    Outcome outcome = skillCopies.revert(visit.intent(latest.version()), latest, version);
    return visit.done(
        Urls.saved(visit, outcome),
        outcome.getChanged()
            ? "Reverted to version " + version + "."
            : "It already was as in version " + version + ".");
  }

  private Reply restore(Visit visit) {
    String slug = visit.field("slug").strip();
    Outcome outcome = skillCopies.restore(visit.intent(), visit.seenVersion(), slug);
    return visit.done(Urls.saved(visit, outcome), "Restored " + slug + ".");
  }

  /** Two versions are {@code from} and {@code to}; {@code version} is one and the one before it. */
  private void versions(Visit visit) {
    HistoryQueries.Version latest = visit.lastVersion();
    int to = number(visit, "to", number(visit, "version", latest.version()));
    int from = number(visit, "from", Math.max(0, to - 1));
    int after = Math.max(0, Math.min(to + PAGE / 2, latest.version()) - PAGE);
    List<HistoryEntry> versions =
        new ArrayList<>(
            visit
                .read(
                    reading ->
                        new History(reading).of(latest.skillId(), Integer.toString(after), PAGE))
                .items());
    Collections.reverse(versions);
    visit.show(
        "history",
        visit.vault(latest.vaultId()),
        Map.of(
            "latest", latest,
            "versions", versions,
            "from", from,
            "to", to,
            "deprecation", visit.deprecation(),
            "impact",
                latest.isDeletion()
                    ? Optional.of(Impacts.of(reads, visit.caller(), latest.skillId(), null))
                    : Optional.empty(),
            "changes", changes(visit, new VersionDiffs.Step(latest.skillId(), from, to))));
  }

  private static int number(Visit visit, String name, int otherwise) {
    return visit.parameter(name).isEmpty() ? otherwise : Visit.number(visit.parameter(name), name);
  }

  private VersionChanges changes(Visit visit, VersionDiffs.Step step) {
    try {
      VersionDiff found = VersionDiffs.forPeople(reads, visit.caller(), step);
      return new VersionChanges(visit.diff(found.diff()), found.addedLinks(), found.removedLinks());
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.PURGED && failure.kind() != Failure.Kind.TOO_LARGE) {
        throw failure;
      }
      return new VersionChanges(null, List.of(), List.of());
    }
  }
}

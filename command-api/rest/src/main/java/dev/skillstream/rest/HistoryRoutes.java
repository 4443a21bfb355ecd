package dev.skillstream.rest;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.history.Activities;
import dev.skillstream.history.EventLog;
import dev.skillstream.history.EventPrinter;
import dev.skillstream.history.History;
import dev.skillstream.history.SkillPurges;
import dev.skillstream.history.VersionDiffs;
import dev.skillstream.message.Activity;
import dev.skillstream.message.EventFormat;
import dev.skillstream.message.Failure;
import dev.skillstream.message.HistoryEntry;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.message.HistoryMessages.ActivityQuery;
import dev.skillstream.message.HistoryMessages.DiffQuery;
import dev.skillstream.message.HistoryMessages.EventQuery;
import dev.skillstream.message.HistoryMessages.Purged;
import dev.skillstream.message.HistoryMessages.Restore;
import dev.skillstream.message.HistoryMessages.Revert;
import dev.skillstream.message.Page;
import dev.skillstream.message.PageQuery;
import dev.skillstream.message.VersionDiff;
import dev.skillstream.message.WriteQuery;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.read.Reads;
import dev.skillstream.share.Shares;
import dev.skillstream.skill.SkillCopies;
import dev.skillstream.undo.Undoing;
import dev.skillstream.value.Node;
import dev.skillstream.wire.VersionRanges;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Versions, and the event log itself. */
public record HistoryRoutes(
    Reads reads,
    SkillCopies skillCopies,
    Undoing undoing,
    Shares shares,
    SkillPurges purges,
    EventLog log) {
  List<Route> routes() {
    return List.of(
        Route.get("/skills/{skill}/history", "A skill's versions, oldest first")
            .query(PageQuery.class)
            .givesPage(HistoryEntry.class, this::versions),
        Route.get("/skills/{skill}/diff", "Two versions as a unified diff, with link changes")
            .query(DiffQuery.class)
            .gives(VersionDiff.class, this::diff),
        Route.post("/skills/{skill}/revert", "Make a new version that equals an old one")
            .query(WriteQuery.class)
            .body(Revert.class)
            .writesSkill(
                (call, intent) ->
                    skillCopies.revert(intent, call.target(), call.body(Revert.class).to())),
        Route.post("/skills/{skill}/restore", "Bring a deleted skill back under its old ids")
            .query(WriteQuery.class)
            .body(Restore.class)
            .writesSkill(
                (call, intent) ->
                    skillCopies.restore(
                        intent, call.onlyTarget(), call.body(Restore.class).slug())),
        Route.post(
                "/skills/{skill}/purge", "Erase the content and fields of past versions for good")
            .query(WriteQuery.class)
            .gives(Purged.class, call -> purge(call, null)),
        // A route of its own, since an earlier server would overlook a parameter and erase
        // everything.
        Route.post("/skills/{skill}/versions/purge", "Erase what only some past versions hold")
            .query(WriteQuery.class)
            .body(HistoryMessages.SomeVersions.class)
            .gives(Purged.class, this::purgeVersions),
        Route.get("/vaults/{vault}/activity", "A vault's versions, newest first")
            .query(ActivityQuery.class)
            .givesPage(HistoryEntry.class, this::activity),
        Route.get("/vaults/{vault}/commands", "A vault's commands in words, newest first")
            .query(ActivityQuery.class)
            .givesPage(Activity.class, this::commands),
        Route.post("/undo", "Take a command back; a dry run gives the diff")
            .query(WriteQuery.class)
            .body(HistoryMessages.Undo.class)
            .gives(HistoryMessages.Undone.class, this::undo),
        Route.get("/actors", "The users who have changed skills or links in the caller's vaults")
            .query(HistoryMessages.ActorQuery.class)
            .givesAll(
                HistoryMessages.Actor.class,
                call ->
                    call.read(
                        reading ->
                            new History(reading)
                                .actors(call.query(HistoryMessages.ActorQuery.class).vault()))),
        Route.get("/events", "Stream the events of the caller's vaults")
            .query(EventQuery.class)
            .streams(EventFormat.JSONL.contentType(), this::events));
  }

  private Purged purgeVersions(Call call) {
    VersionRanges versions =
        VersionRanges.parse(call.body(HistoryMessages.SomeVersions.class).versions());
    if (versions == null) {
      throw Failure.invalid("versions", "versions " + VersionRanges.RULE);
    }
    return purge(call, versions);
  }

  /** Without versions, all past ones. */
  private Purged purge(Call call, @Nullable VersionRanges versions) {
    Outcome outcome =
        call.once(
            intent -> {
              Node skill = call.onlyTarget().node();
              shares.catchUp(intent, skill.getVaultId());
              return versions == null
                  ? purges.purge(intent, skill)
                  : purges.purge(intent, skill, versions);
            });
    HistoryQueries.Version last =
        call.read(reading -> reading.lastVersion(outcome.getIds().get(0), null));
    return new Purged(
        call.effect(outcome),
        last.skillId(),
        call.caller.vault(last.vaultId()).slug(),
        last.slug(),
        versions == null ? last.version() - 1 : versions.count(),
        !purges.isVacuumed(),
        versions == null ? null : purges.keptOf(last.node(), versions));
  }

  private Page<HistoryEntry> versions(Call call) {
    PageQuery query = call.query(PageQuery.class);
    String id = call.lastVersion().skillId();
    return call.read(
        reading -> new History(reading).of(id, query.cursor(), Call.pageSize(query.limit())));
  }

  private VersionDiff diff(Call call) {
    DiffQuery query = call.query(DiffQuery.class);
    String id = call.lastVersion().skillId();
    return VersionDiffs.of(
        reads, call.caller, id, query.from(), query.to(), Objects.equals(query.named(), true));
  }

  private Page<HistoryEntry> activity(Call call) {
    ActivityQuery query = call.query(ActivityQuery.class);
    return call.read(
        reading ->
            Objects.equals(query.all(), true)
                ? new History(reading)
                    .allActivity(call.vaultId(), query.cursor(), Call.pageSize(query.limit()))
                : new History(reading)
                    .activity(call.vaultId(), query.cursor(), Call.pageSize(query.limit())));
  }

  private Page<Activity> commands(Call call) {
    ActivityQuery query = call.query(ActivityQuery.class);
    return call.read(
        reading ->
            new Activities(reading)
                .of(
                    call.vaultId(),
                    Objects.equals(query.all(), true),
                    query.cursor(),
                    Call.pageSize(query.limit())));
  }

  private HistoryMessages.Undone undo(Call call) {
    return call.firstTry()
        .map(first -> undoing.repeat(call.caller, first))
        .orElseGet(
            () ->
                undoing.run(
                    call.intent(),
                    call.query(WriteQuery.class).vault(),
                    call.body(HistoryMessages.Undo.class).sequence()));
  }

  private void events(Call call) throws IOException {
    EventQuery query = call.query(EventQuery.class);
    EventFormat format = requireNonNullElse(query.format(), EventFormat.JSONL);
    call.http.contentType(format.contentType());
    EventPrinter.write(
        format,
        call.http.res().getOutputStream(),
        sink -> log.visible(call.caller, query.vault(), query.from(), query.to(), sink));
  }
}

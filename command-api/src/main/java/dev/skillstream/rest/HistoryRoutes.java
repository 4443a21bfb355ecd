package dev.skillstream.rest;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JavaType;
import dev.skillstream.api.Page;
import dev.skillstream.api.Store;
import dev.skillstream.history.EventFormat;
import dev.skillstream.history.EventLog;
import dev.skillstream.history.History;
import dev.skillstream.history.VersionDiff;
import dev.skillstream.json.Json;
import dev.skillstream.json.Range;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.skill.Effect;
import dev.skillstream.skill.SkillCopies;
import dev.skillstream.skill.SkillView;
import dev.skillstream.skill.SkillWrites;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Versions, and the event log itself. */
public record HistoryRoutes(Store store, EventLog log) {
  private static final JavaType SKILL = Json.MAPPER.constructType(SkillView.class);

  public record DiffQuery(@Nullable String vault, @Range(min = 0) int from, @Range int to) {}

  public record ActivityQuery(
      @Nullable String cursor,
      @Nullable @Range(max = 1_000) Integer limit,
      @Nullable Boolean all) {}

  public record EventQuery(
      @Nullable String vault,
      @Nullable Instant from,
      @Nullable Instant to,
      @Nullable EventFormat format) {}

  public record Revert(@Range int to) {}

  public record Restore(@Nullable String slug) {}

  /** {@code versions} is how many the skill has that are no longer current. */
  public record Purged(
      @JsonUnwrapped Effect effect, String id, String vault, String slug, int versions) {}

  List<Route> routes() {
    SkillCopies copies = new SkillCopies(store);
    return List.of(
        Route.get("/skills/{skill}/history", "A skill's versions, oldest first")
            .query(PageQuery.class)
            .givesPage(History.Entry.class, this::versions),
        Route.get("/skills/{skill}/diff", "Two versions as a unified diff, with link changes")
            .query(DiffQuery.class)
            .gives(VersionDiff.class, this::diff),
        Route.post("/skills/{skill}/revert", "Make a new version that equals an old one")
            .query(WriteQuery.class)
            .body(Revert.class)
            .json(
                SKILL,
                call ->
                    call.written(
                        call.once(
                            intent ->
                                copies.revert(intent, call.target(), call.body(Revert.class).to)))),
        Route.post("/skills/{skill}/restore", "Bring a deleted skill back under its old ids")
            .query(WriteQuery.class)
            .body(Restore.class)
            .json(
                SKILL,
                call ->
                    call.written(
                        call.once(
                            intent ->
                                copies.restore(
                                    intent, call.onlyTarget(), call.body(Restore.class).slug)))),
        Route.post(
                "/skills/{skill}/purge", "Erase the content and fields of past versions for good")
            .query(WriteQuery.class)
            .gives(Purged.class, this::purge),
        Route.get("/vaults/{vault}/activity", "A vault's versions, newest first")
            .query(ActivityQuery.class)
            .givesPage(History.Entry.class, this::activity),
        Route.get("/events", "Stream the events of the caller's vaults")
            .query(EventQuery.class)
            .streams(EventFormat.JSONL.contentType(), this::events));
  }

  private Purged purge(Call call) {
    Outcome outcome =
        call.once(intent -> new SkillWrites(store).purge(intent, call.onlyTarget().node()));
    HistoryQueries.Version last =
        call.read(reading -> reading.lastVersion(outcome.getIds().get(0), null));
    return new Purged(
        call.effect(outcome),
        last.skillId(),
        call.caller.vault(last.vaultId()).slug(),
        last.slug(),
        last.version() - 1);
  }

  private Page<History.Entry> versions(Call call) {
    PageQuery query = call.query(PageQuery.class);
    String id = call.lastVersion().skillId();
    return call.read(
        reading -> new History(reading).of(id, query.cursor(), Call.pageSize(query.limit())));
  }

  private VersionDiff diff(Call call) {
    DiffQuery query = call.query(DiffQuery.class);
    String id = call.lastVersion().skillId();
    return VersionDiff.of(store, call.caller, id, query.from, query.to);
  }

  private Page<History.Entry> activity(Call call) {
    ActivityQuery query = call.query(ActivityQuery.class);
    return call.read(
        reading ->
            Objects.equals(query.all, true)
                ? new History(reading)
                    .allActivity(call.vaultId(), query.cursor, Call.pageSize(query.limit))
                : new History(reading)
                    .activity(call.vaultId(), query.cursor, Call.pageSize(query.limit)));
  }

  private void events(Call call) throws IOException {
    EventQuery query = call.query(EventQuery.class);
    EventFormat format = requireNonNullElse(query.format, EventFormat.JSONL);
    call.http.contentType(format.contentType());
    format.write(
        call.http.res().getOutputStream(),
        sink -> log.visible(call.caller, query.vault, query.from, query.to, sink));
  }
}

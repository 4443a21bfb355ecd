package dev.skillstream.rest;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.history.History;
import dev.skillstream.http.Answers;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.EditorForm;
import dev.skillstream.mentions.LinkStyle;
import dev.skillstream.mentions.Style;
import dev.skillstream.message.Completion;
import dev.skillstream.message.Effect;
import dev.skillstream.message.Failure;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.Page;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.SearchHits;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillMessages.CompletionQuery;
import dev.skillstream.message.SkillMessages.Conversion;
import dev.skillstream.message.SkillMessages.Converted;
import dev.skillstream.message.SkillMessages.Copy;
import dev.skillstream.message.SkillMessages.CreateQuery;
import dev.skillstream.message.SkillMessages.Form;
import dev.skillstream.message.SkillMessages.GetQuery;
import dev.skillstream.message.SkillMessages.ListQuery;
import dev.skillstream.message.SkillMessages.NewSlug;
import dev.skillstream.message.SkillMessages.SearchQuery;
import dev.skillstream.message.SkillMessages.Together;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.message.SkillView;
import dev.skillstream.message.WriteQuery;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.Deprecating;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Items;
import dev.skillstream.skill.JointWrites;
import dev.skillstream.skill.Renaming;
import dev.skillstream.skill.SkillCopies;
import dev.skillstream.skill.SkillLists;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.skill.Text;
import dev.skillstream.write.Intent;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** Skills: reading, writing, finding and rendering them. */
public record SkillRoutes(
    Reads reads,
    SkillWrites skillWrites,
    JointWrites jointWrites,
    SkillCopies skillCopies,
    Renaming renaming,
    Deprecating deprecating) {
  List<Route> routes() {
    return List.of(
        Route.get("/skills", "List skills, newest first")
            .query(ListQuery.class)
            .givesPage(SkillView.Listed.class, this::list),
        Route.post("/skills", "Create a skill with its resources")
            .query(CreateQuery.class)
            .body(NewSkill.class)
            .creates()
            .writesSkill((call, intent) -> skillWrites.create(intent, call.body(NewSkill.class))),
        Route.post(
                "/vaults/{vault}/skills",
                "Create and update skills that mention each other, all or nothing")
            .body(Together.class)
            .givesAll(
                String.class,
                call -> {
                  JointWrites.Written written =
                      jointWrites.run(
                          call.intent(), call.vaultId(), call.body(Together.class).writes(), null);
                  call.warned(written.outcome());
                  return written.ids();
                }),
        Route.get("/skills/{skill}", "Get a skill by id or slug, as it is or as it was")
            .query(GetQuery.class)
            .gives(SkillView.class, this::get),
        Route.patch("/skills/{skill}", "Update a skill and its resources, all or nothing")
            .query(WriteQuery.class)
            .body(SkillPatch.class)
            .writesSkill(
                (call, intent) ->
                    skillWrites.update(intent, call.target().node(), call.body(SkillPatch.class))),
        Route.delete("/skills/{skill}", "Delete a skill, and list the references that break")
            .query(WriteQuery.class)
            .json(
                Json.MAPPER.constructType(Effect.class),
                call ->
                    call.deleted(
                        call.once(intent -> skillWrites.delete(intent, call.target().node())))),
        Route.post("/skills/{skill}/duplicate", "Copy a skill under new ids")
            .query(WriteQuery.class)
            .body(Copy.class)
            .creates()
            .writesSkill(this::duplicate),
        Route.post(
                "/skills/{skill}/rename",
                "Change a slug, the name and the certain named references to it, all or nothing")
            .query(WriteQuery.class)
            .body(NewSlug.class)
            .gives(Renamed.class, this::rename),
        Route.post(
                "/skills/{skill}/deprecate",
                "Mark a skill as deprecated, and perhaps move its vault's references to its"
                    + " replacement")
            .query(WriteQuery.class)
            .body(SkillMessages.Retirement.class)
            .gives(
                Renamed.class,
                call ->
                    rewriting(
                        call,
                        "",
                        () ->
                            deprecating.deprecate(
                                call.intent(),
                                call.target().skillId(),
                                call.body(SkillMessages.Retirement.class)))),
        Route.post(
                "/skills/{skill}/migrate",
                "Move one vault's certain references from a deprecated skill to its replacement")
            .query(WriteQuery.class)
            .body(SkillMessages.Migration.class)
            .gives(Renamed.class, this::migrate),
        Route.get("/skills/{skill}/resources/{resource}", "Download a resource's stored bytes")
            .query(GetQuery.class)
            .streams("application/octet-stream", this::download),
        Route.get("/search", "Search names, slugs, descriptions and texts")
            .query(SearchQuery.class)
            .gives(SearchHits.class, this::search),
        Route.get("/completions", "Complete a mention")
            .query(CompletionQuery.class)
            .givesAll(Completion.class, this::complete),
        Route.post("/render", "Convert a text between its stored, rendered and editor forms")
            .body(Conversion.class)
            .gives(Converted.class, this::convert));
  }

  private Page<SkillView.Listed> list(Call call) {
    ListQuery query = call.query(ListQuery.class);
    return call.read(
            reading ->
                new SkillLists(reading.atTime(query.at()))
                    .list(
                        query.vault(),
                        query.cursor(),
                        Call.pageSize(query.limit()),
                        query.contains()))
        .mapEach(skill -> Items.listed(skill, call.caller));
  }

  private SkillView get(Call call) {
    boolean content = requireNonNullElse(call.query(GetQuery.class).content(), true);
    return call.tagged(
        atAskedMoment(
            call, (reading, skill) -> Document.load(reading, skill, resource -> content)));
  }

  private void download(Call call) {
    Map.Entry<String, byte[]> file =
        atAskedMoment(
            call,
            (reading, skill) -> {
              Resource resource =
                  Document.resource(reading.resources(skill), call.path("resource"));
              return Map.entry(resource.path(), reading.bytes(skill, resource));
            });
    Answers.file(call.http, file.getKey(), "application/octet-stream", file.getValue());
  }

  private <T> T atAskedMoment(Call call, BiFunction<Reading, Skill, T> read) {
    GetQuery query = call.query(GetQuery.class);
    if (query.version() != null && query.at() != null) {
      throw Failure.invalid("version", "give version or at, not both");
    }
    return call.read(
        now -> {
          if (query.version() == null) {
            Reading reading = now.atTime(query.at());
            return read.apply(reading, call.skill(reading));
          }
          String id = now.lastVersion(call.path("skill"), query.vault()).skillId();
          Reading then = History.at(now, id, query.version());
          return read.apply(then, then.skill(id, null));
        });
  }

  private Outcome duplicate(Call call, Intent intent) {
    Copy copy = call.body(Copy.class);
    return skillCopies.duplicate(
        intent, call.lastVersion().skillId(), copy.vaultId(), copy.slug(), copy.name());
  }

  private SearchHits search(Call call) {
    SearchQuery query = call.query(SearchQuery.class);
    return SkillLists.search(
        reads, call.caller, query.q(), query.vault(), requireNonNullElse(query.limit(), 10));
  }

  private Renamed rename(Call call) {
    NewSlug wanted = call.body(NewSlug.class);
    return rewriting(
        call, wanted.slug(), () -> renaming.run(call.intent(), call.target().node(), wanted));
  }

  private Renamed migrate(Call call) {
    SkillMessages.Migration wanted = call.body(SkillMessages.Migration.class);
    return rewriting(
        call,
        "",
        () ->
            deprecating.migrate(
                call.intent(),
                call.target().skillId(),
                call.caller.vault(wanted.vault()).id(),
                wanted));
  }

  /** A retry's texts have been changed already, so it has no diff to show. */
  private static Renamed rewriting(Call call, String slug, Supplier<Renamed> write) {
    return call.firstTry()
        .map(
            first ->
                new Renamed(
                    first.getIds().get(0),
                    call.path("skill"),
                    slug,
                    0,
                    0,
                    "",
                    "",
                    List.of(),
                    List.of()))
        .orElseGet(write);
  }

  private List<Completion> complete(Call call) {
    CompletionQuery query = call.query(CompletionQuery.class);
    return call.read(
        reading ->
            new SkillLists(reading)
                .complete(
                    requireNonNullElse(query.q(), ""),
                    call.caller.scope(query.vault()),
                    null,
                    requireNonNullElse(query.limit(), 10)));
  }

  private Converted convert(Call call) {
    Conversion conversion = call.body(Conversion.class);
    if (conversion.to() == Form.STORAGE) {
      return new Converted(EditorForm.toStorage(conversion.markdown()));
    }
    Text text = Text.scanned(conversion.markdown());
    Style style =
        conversion.to() == Form.EDITOR
            ? new EditorForm(requireNonNullElse(conversion.skillId(), ""))
            : new LinkStyle();
    return new Converted(
        text.render(
            style,
            call.read(reading -> Document.targetsOf(reading, List.of(text))),
            reads.budget()));
  }
}

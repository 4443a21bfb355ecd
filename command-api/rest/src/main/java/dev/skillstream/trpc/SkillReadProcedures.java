package dev.skillstream.trpc;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.link.Graphs;
import dev.skillstream.link.Links;
import dev.skillstream.message.Failure;
import dev.skillstream.message.GraphView;
import dev.skillstream.message.Page;
import dev.skillstream.message.Range;
import dev.skillstream.message.Uuid;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Items;
import dev.skillstream.skill.SkillLists;
import dev.skillstream.skill.Targets;
import dev.skillstream.wire.Limits;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The queries of {@code skills.*}. */
record SkillReadProcedures(Reads reads) {
  private static final int DEFAULT_PAGE = 20;

  record Paged(
      @Nullable @Uuid String cursor,
      @Nullable @Range(max = 100) Integer limit,
      @Nullable String search) {}

  record ById(
      @Uuid String id, @Nullable Boolean linkMentions, @Nullable Boolean includeResourceContent) {}

  record BySlug(
      @Range String slug,
      @Nullable @Range String vaultSlug,
      @Nullable Boolean linkMentions,
      @Nullable Boolean includeResourceContent) {}

  record PathBySlug(@Range String skillSlug, @Range String resourcePath) {}

  record PathById(@Uuid String skillId, @Range String resourcePath) {}

  record Query(@Range String query, @Nullable @Range(max = 50) Integer limit) {}

  record MentionQuery(
      String query,
      @Nullable @Uuid String skillId,
      @Nullable @Uuid String vaultId,
      @Nullable @Range(max = 10) Integer limit) {}

  record OfSkill(@Uuid String skillId) {}

  record Reference(
      String linkId,
      String sourceSkillId,
      String sourceSkillName,
      String sourceSkillSlug,
      @Nullable String sourceResourcePath,
      String kind) {}

  List<Procedure> all() {
    return List.of(
        Procedure.open("skills.count", () -> Map.of("count", reads.totalSkills())),
        Procedure.query(
            "skills.countByOwner",
            caller -> reads.read(caller, reading -> Map.of("count", reading.count(null)))),
        query("skills.list", Paged.class, this::list),
        query("skills.listByOwner", Paged.class, this::list),
        Procedure.query("skills.syncPage", Paged.class, this::synced),
        Procedure.query(
            "skills.getById",
            ById.class,
            (caller, input) ->
                whole(caller, input.id, null, input.linkMentions, input.includeResourceContent)),
        Procedure.query(
            "skills.getBySlug",
            BySlug.class,
            (caller, input) ->
                whole(
                    caller,
                    input.slug,
                    input.vaultSlug,
                    input.linkMentions,
                    input.includeResourceContent)),
        Procedure.query(
            "skills.getResourceByPath",
            PathBySlug.class,
            (caller, input) ->
                resource(
                    caller,
                    reading ->
                        reading.bySlug(null, input.skillSlug).stream()
                            .findFirst()
                            .orElseThrow(() -> Failure.notFound("Skill")),
                    input.resourcePath)),
        Procedure.query(
            "skills.getResourceBySkillIdAndPath",
            PathById.class,
            (caller, input) ->
                resource(
                    caller, reading -> reading.skill(input.skillId, null), input.resourcePath)),
        Procedure.query(
            "skills.search",
            Query.class,
            (caller, input) ->
                SkillLists.search(
                    reads, caller, input.query, null, requireNonNullElse(input.limit, 5))),
        query("skills.searchMentions", MentionQuery.class, this::complete),
        query("skills.references", OfSkill.class, this::references),
        Procedure.query(
            "skills.graph",
            caller ->
                reads.read(
                    caller,
                    reading ->
                        Shapes.graph(
                            reading,
                            new Graphs(reading).of(caller.vaultIds(), GraphView.MAX_SKILLS)))),
        query("skills.graphForSkill", OfSkill.class, this::neighbourhood));
  }

  private <I> Procedure query(String name, Class<I> type, BiFunction<Reading, I, Object> action) {
    return Procedure.query(
        name, type, (caller, input) -> reads.read(caller, reading -> action.apply(reading, input)));
  }

  private static Page<Skill> page(Reading reading, Paged input, @Nullable String search) {
    return new SkillLists(reading)
        .list(null, input.cursor, requireNonNullElse(input.limit, DEFAULT_PAGE), search);
  }

  private Object list(Reading reading, Paged input) {
    return page(reading, input, input.search).mapEach(skill -> Items.of(skill, reading.caller()));
  }

  private Object whole(
      Caller caller,
      String reference,
      @Nullable String vault,
      @Nullable Boolean linked,
      @Nullable Boolean content) {
    return Shapes.whole(
        reads.read(
            caller,
            reading ->
                Document.load(
                    reading,
                    reading.skill(reference, vault),
                    resource -> requireNonNullElse(content, true))),
        requireNonNullElse(linked, false));
  }

  private Object resource(Caller caller, Function<Reading, Skill> owner, String path) {
    Document document =
        reads.read(
            caller,
            reading ->
                Document.load(
                    reading, owner.apply(reading), resource -> resource.path().equals(path)));
    Skill skill = document.skill();
    Resource found =
        document.resources().stream()
            .filter(resource -> resource.path().equals(path))
            .findAny()
            .orElseThrow(() -> Failure.notFound("Resource"));
    return new Shapes.OwnedRes(Shapes.res(document, found, true), skill.slug(), skill.name());
  }

  private Object complete(Reading reading, MentionQuery input) {
    String vaultId =
        input.skillId == null
            ? input.vaultId
            : Targets.anyones(reading, input.skillId).getVaultId();
    if (vaultId != null && !reading.caller().canRead(vaultId)) {
      throw new Failure(Failure.Kind.FORBIDDEN, "Not a member of this vault");
    } else if (input.skillId != null && !reading.caller().vault(vaultId).manages()) {
      throw new Failure(Failure.Kind.FORBIDDEN, "This vault is read-only for you");
    }
    return Map.of(
        "items",
        new SkillLists(reading)
            .complete(
                input.query,
                reading.caller().scope(vaultId),
                input.skillId,
                requireNonNullElse(input.limit, 6)));
  }

  private Object references(Reading reading, OfSkill input) {
    return Map.of(
        "references",
        new Links(reading)
                .backlinks(reading.skill(input.skillId, null), null, Limits.COMMAND_LINK_CHANGES)
                .items()
                .stream()
                .map(
                    link ->
                        new Reference(
                            link.id(),
                            link.source().skillId(),
                            link.source().name(),
                            link.source().slug(),
                            link.source().path(),
                            link.kind()))
                .toList());
  }

  private Object neighbourhood(Reading reading, OfSkill input) {
    Skill skill = reading.visible(input.skillId);
    return skill == null
        ? new Shapes.Graph(List.of(), List.of())
        : Shapes.graph(
            reading, new Graphs(reading).around(skill, GraphView.MAX_DEPTH, GraphView.MAX_SKILLS));
  }

  /** Ends the page early once it is large, since its client cannot be asked to want less. */
  private Object synced(Caller caller, Paged input) {
    record Loaded(Document document, String updatedAt) {}
    Page<Loaded> page =
        reads.read(
            caller,
            reading ->
                new SkillLists(reading)
                    .loadEach(
                        page(reading, input, null),
                        skill ->
                            new Loaded(
                                Document.load(reading, skill, resource -> true),
                                reading.renderingChangedAt(skill))));
    return page.mapEach(item -> Shapes.synced(item.document, item.updatedAt));
  }
}

package dev.skillstream.trpc;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.api.Failure;
import dev.skillstream.api.Page;
import dev.skillstream.api.Reading;
import dev.skillstream.api.Store;
import dev.skillstream.json.Range;
import dev.skillstream.json.Uuid;
import dev.skillstream.link.Graphs;
import dev.skillstream.link.Links;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.query.Tables;
import dev.skillstream.skill.Catalogue;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Item;
import dev.skillstream.vault.VaultView;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The queries of {@code skills.*}. */
record SkillReadProcedures(Store store) {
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
        Procedure.open(
            "skills.count",
            () ->
                Map.of(
                    "count",
                    store
                        .database()
                        .read(
                            sql -> new Tables(sql).skills().countOutside(Reserved.SYSTEM_VAULT)))),
        Procedure.query(
            "skills.countByOwner",
            caller ->
                store.read(
                    caller,
                    reading ->
                        Map.of("count", reading.tables().skills().count(caller.vaultIds())))),
        query("skills.list", Paged.class, this::list),
        query("skills.listByOwner", Paged.class, this::list),
        query(
            "skills.syncPage",
            Paged.class,
            (reading, input) -> synced(reading, page(reading, input, null))),
        query(
            "skills.getById",
            ById.class,
            (reading, input) ->
                whole(
                    reading,
                    reading.skill(input.id, null),
                    input.linkMentions,
                    input.includeResourceContent)),
        query(
            "skills.getBySlug",
            BySlug.class,
            (reading, input) ->
                whole(
                    reading,
                    reading.skill(input.slug, input.vaultSlug),
                    input.linkMentions,
                    input.includeResourceContent)),
        query(
            "skills.getResourceByPath",
            PathBySlug.class,
            (reading, input) ->
                resource(
                    reading,
                    reading
                        .tables()
                        .skills()
                        .bySlug(reading.caller().vaultIds(), input.skillSlug)
                        .stream()
                        .findFirst()
                        .orElseThrow(() -> Failure.notFound("Skill")),
                    input.resourcePath)),
        query(
            "skills.getResourceBySkillIdAndPath",
            PathById.class,
            (reading, input) ->
                resource(reading, reading.skill(input.skillId, null), input.resourcePath)),
        query(
            "skills.search",
            Query.class,
            (reading, input) ->
                new Catalogue(reading)
                    .search(input.query, null, requireNonNullElse(input.limit, 5))),
        query("skills.searchMentions", MentionQuery.class, this::complete),
        query("skills.references", OfSkill.class, this::references),
        Procedure.query(
            "skills.graph",
            caller ->
                store.read(
                    caller,
                    reading ->
                        Shapes.graph(
                            reading,
                            new Graphs(reading).of(caller.vaultIds(), Graphs.MAX_SKILLS)))),
        query("skills.graphForSkill", OfSkill.class, this::neighbourhood));
  }

  private <I> Procedure query(String name, Class<I> type, BiFunction<Reading, I, Object> action) {
    return Procedure.query(
        name, type, (caller, input) -> store.read(caller, reading -> action.apply(reading, input)));
  }

  private static Page<Skill> page(Reading reading, Paged input, @Nullable String search) {
    return new Catalogue(reading)
        .list(null, input.cursor, requireNonNullElse(input.limit, DEFAULT_PAGE), search);
  }

  private Object list(Reading reading, Paged input) {
    return page(reading, input, input.search)
        .map(skills -> skills.stream().map(skill -> Item.of(skill, reading.caller())).toList());
  }

  private static Object whole(
      Reading reading, Skill skill, @Nullable Boolean linked, @Nullable Boolean content) {
    return Shapes.whole(
        Document.load(reading, skill, resource -> requireNonNullElse(content, true)),
        requireNonNullElse(linked, false));
  }

  private static Object resource(Reading reading, Skill skill, String path) {
    Document document = Document.load(reading, skill, resource -> resource.path().equals(path));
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
            : SkillWriteProcedures.anyones(reading, input.skillId).getVaultId();
    if (vaultId != null && !reading.caller().canRead(vaultId)) {
      throw new Failure(Failure.Kind.FORBIDDEN, "Not a member of this vault");
    } else if (input.skillId != null
        && VaultView.of(reading.caller().vault(vaultId)).isReadOnly()) {
      throw new Failure(Failure.Kind.FORBIDDEN, "This vault is read-only for you");
    }
    return Map.of(
        "items",
        new Catalogue(reading)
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
    Skill skill = reading.tables().skills().byId(input.skillId);
    return skill == null || !reading.caller().canRead(skill.vaultId())
        ? new Shapes.Graph(List.of(), List.of())
        : Shapes.graph(
            reading, new Graphs(reading).around(skill, Graphs.MAX_DEPTH, Graphs.MAX_SKILLS));
  }

  /** Ends the page early once it is large, since its client cannot be asked to want less. */
  private static Page<Object> synced(Reading reading, Page<Skill> page) {
    List<Object> items = new ArrayList<>();
    for (Skill skill : page.items()) {
      items.add(Shapes.synced(reading, skill));
      if (reading.budget().loaded() > 16 * Limits.MIB && items.size() < page.items().size()) {
        return new Page<>(items, skill.id());
      }
    }
    return new Page<>(items, page.nextCursor());
  }
}

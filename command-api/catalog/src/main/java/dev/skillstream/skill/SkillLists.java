package dev.skillstream.skill;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.json.Json;
import dev.skillstream.message.Completion;
import dev.skillstream.message.DeprecationNote;
import dev.skillstream.message.Page;
import dev.skillstream.message.SearchHit;
import dev.skillstream.message.SearchHits;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.VaultView;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.read.Deprecations;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.search.SearchIndex;
import dev.skillstream.wire.Ids;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists, searches and completes the skills that a caller may read. */
public record SkillLists(Reading reading) {

  /** Newest first. The cursor is the last skill's id, and stays good if that skill is deleted. */
  public Page<Skill> list(
      @Nullable String vault, @Nullable String cursor, int limit, @Nullable String containing) {
    Set<String> scope = reading.caller().scope(vault);
    SkillQueries.After after =
        cursor == null
            ? SkillQueries.After.START
            : reading.tables().history().placeOf(Ids.normal(cursor), scope);
    if (after == null) {
      throw Page.invalidCursor();
    }
    String wanted = requireNonNullElse(containing, "").strip().toLowerCase(Locale.ROOT);
    SkillQueries.Slice found =
        reading
            .tables()
            .skills()
            .page(
                scope,
                after,
                limit,
                skill ->
                    wanted.isEmpty()
                        || Stream.of(
                                skill.name(),
                                skill.slug(),
                                skill.description(),
                                reading.caller().vault(skill.vaultId()).name())
                            .anyMatch(field -> field.toLowerCase(Locale.ROOT).contains(wanted)));
    return new Page<>(
        found.skills(), found.more() ? found.skills().get(found.skills().size() - 1).id() : null);
  }

  public static SearchHits search(
      Reads reads, Caller caller, String query, @Nullable String vault, int limit) {
    return hits(
        reads,
        caller,
        vault,
        reads.search(caller, query, caller.scope(vault), limit),
        skill -> true,
        limit);
  }

  /** Leaves out the skills that only a person may start. */
  public static SearchHits searchForModel(
      Reads reads, Caller caller, String query, @Nullable String vault, int limit) {
    return hits(
        reads,
        caller,
        vault,
        reads.search(caller, query, caller.scope(vault), Math.min(100, 5 * limit)),
        skill -> !isForPeopleOnly(skill),
        limit);
  }

  public static boolean isForPeopleOnly(Skill skill) {
    return Json.parse(skill.frontmatter())
        .path("disable-model-invocation")
        .asText()
        .matches("(?i)true|yes|on");
  }

  /** The replacement of a deprecated skill comes just before it, unless it has matched better. */
  private static SearchHits hits(
      Reads reads,
      Caller caller,
      @Nullable String vault,
      SearchIndex.Hits found,
      Predicate<Skill> shown,
      int limit) {
    Map<String, SearchHit> hits = new LinkedHashMap<>();
    for (SearchIndex.Hit hit : found.best()) {
      Skill skill = hit.skill();
      DeprecationNote note =
          Deprecations.written(skill) == null
              ? null
              : reads.<@Nullable DeprecationNote>read(
                  caller, reading -> new Deprecations(reading).of(skill));
      Skill next =
          note == null
              ? null
              : reads.<@Nullable Skill>read(
                  caller, reading -> new Deprecations(reading).replacementOf(skill));
      if (next != null && shown.test(next) && caller.scope(vault).contains(next.vaultId())) {
        hits.putIfAbsent(
            next.id(),
            view(
                caller,
                next,
                hit,
                "Replaces " + skill.slug() + ", which is deprecated.",
                Deprecations.written(next)));
      }
      if (shown.test(skill)) {
        hits.putIfAbsent(skill.id(), view(caller, skill, hit, hit.why().snippet(), note));
      }
    }
    return new SearchHits(
        hits.values().stream().limit(limit).toList(), Math.max(found.total(), hits.size()));
  }

  private static SearchHit view(
      Caller caller,
      Skill skill,
      SearchIndex.Hit hit,
      @Nullable String snippet,
      @Nullable DeprecationNote note) {
    return new SearchHit(
        skill.id(),
        skill.slug(),
        skill.name(),
        skill.description(),
        VaultView.of(caller.vault(skill.vaultId())),
        hit.why().matchType(),
        hit.score(),
        snippet,
        skill.updatedAt(),
        hit.words(),
        hit.weak(),
        note);
  }

  SkillDigest digest(Skill skill) {
    return new SkillDigest(
        Items.of(skill, reading.caller()),
        skill.version(),
        skill.header(),
        skill.markdownHash(),
        reading.resources(skill).stream().map(file -> SkillViews.of(file, null, null)).toList());
  }

  /** A page of {@link #list}, which ends early where skills have very many files. */
  public Page<SkillDigest> digests(String vault, @Nullable String cursor, int limit) {
    return loadEach(list(vault, cursor, limit, null), this::digest);
  }

  /** Loads more of each skill of a page, and ends the page early once the answer is large. */
  public <T> Page<T> loadEach(Page<Skill> page, Function<Skill, T> load) {
    List<T> items = new ArrayList<>();
    for (Skill skill : page.items()) {
      items.add(load.apply(skill));
      if (reading.budget().isLarge() && items.size() < page.items().size()) {
        return new Page<>(items, skill.id());
      }
    }
    return new Page<>(items, page.nextCursor());
  }

  /** Skills first, then resources. {@code exceptSkillId} is the skill being edited. */
  public List<Completion> complete(
      String query, Set<String> vaultIds, @Nullable String exceptSkillId, int limit) {
    int each = Math.max(2, (limit + 1) / 2);
    SkillQueries skills = reading.tables().skills();
    return Stream.concat(
            skills.skillsContaining(vaultIds, query.strip(), each + 1).stream()
                .filter(node -> !node.id().equals(exceptSkillId))
                .limit(each)
                .map(
                    node ->
                        new Completion(
                            node.type(),
                            node.id(),
                            node.skillName(),
                            node.skillSlug(),
                            null,
                            vault(node.vaultId()))),
            skills.resourcesContaining(vaultIds, query.strip(), each).stream()
                .map(
                    node ->
                        new Completion(
                            node.type(),
                            node.id(),
                            String.valueOf(node.path()),
                            node.skillName(),
                            node.skillId(),
                            vault(node.vaultId()))))
        .limit(limit)
        .toList();
  }

  private VaultView vault(String id) {
    return VaultView.of(reading.caller().vault(id));
  }
}

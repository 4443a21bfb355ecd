package dev.skillstream.link;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.message.Dangling;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.Page;
import dev.skillstream.named.DanglingQueries;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.named.NamedQueries.After;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.Skill;
import dev.skillstream.query.StoredLink;
import dev.skillstream.read.Reading;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Named references for a caller: by themselves, or after the links of a list. */
public record NamedLinks(Reading reading) {

  private static final String SECOND_PART = "named_";

  public Page<NamedReference> in(String vaultId, @Nullable String cursor, int limit) {
    return Page.of(
        new NamedQueries(reading.tables(), reading.caller().vaultIds())
            .in(vaultId, after(cursor), limit + 1),
        limit,
        NamedReference::id);
  }

  /**
   * The names that a vault itself lacks, for a consumer who joins them with the vaults that it
   * uses.
   */
  public Page<Dangling> unresolved(String vaultId, @Nullable String cursor, int limit) {
    return Page.of(
            new DanglingQueries(reading.tables()).unresolved(vaultId, after(cursor), limit + 1),
            limit,
            DanglingQueries.Row::id)
        .mapEach(row -> row.view(null, false));
  }

  /** Where other skills name this one, or with {@code outgoing} where it names them. */
  public Page<NamedReference> of(
      Skill skill, boolean outgoing, @Nullable String cursor, int limit) {
    NamedQueries names = new NamedQueries(reading.tables(), reading.caller().vaultIds());
    return Page.of(
        outgoing
            ? names.from(List.of(skill.id()), after(cursor), limit + 1)
            : names.to(List.of(skill.id()), after(cursor), limit + 1),
        limit,
        NamedReference::id);
  }

  /** A skill's links, and once those have run out its named references. */
  public Page<LinkView> afterLinks(
      Skill skill, boolean outgoing, @Nullable String cursor, int limit) {
    boolean resumed = cursor != null && cursor.startsWith(SECOND_PART);
    Links links = new Links(reading);
    Page<LinkView> first =
        resumed
            ? new Page<>(List.of(), null)
            : outgoing
                ? links.outgoing(skill, cursor, limit)
                : links.backlinks(skill, cursor, limit);
    if (first.nextCursor() != null || first.items().size() == limit) {
      return new Page<>(first.items(), requireNonNullElse(first.nextCursor(), SECOND_PART + "_0"));
    }
    Page<NamedReference> second =
        of(
            skill,
            outgoing,
            resumed ? requireNonNull(cursor).substring(SECOND_PART.length()) : null,
            limit - first.items().size());
    return new Page<>(
        Stream.concat(first.items().stream(), views(second.items()).stream()).toList(),
        second.nextCursor() == null ? null : SECOND_PART + second.nextCursor());
  }

  /**
   * Some links, and then of those in {@code some} the first place of each pair of ends that {@code
   * others} lacks.
   */
  public List<LinkView> withSurplus(
      List<StoredLink> links, List<NamedReference> some, List<NamedReference> others) {
    Set<String> seen =
        others.stream()
            .map(one -> one.sourceId() + one.targetSkillId())
            .collect(Collectors.toCollection(HashSet::new));
    List<NamedReference> surplus =
        some.stream().filter(one -> seen.add(one.sourceId() + one.targetSkillId())).toList();
    return Stream.concat(new Links(reading).named(links).stream(), views(surplus).stream())
        .toList();
  }

  private List<LinkView> views(List<NamedReference> references) {
    Map<String, NamedNode> nodes =
        reading.nodes(
            references.stream()
                .flatMap(one -> Stream.of(one.sourceId(), one.targetSkillId()))
                .collect(Collectors.toSet()));
    return references.stream()
        .filter(one -> nodes.containsKey(one.sourceId()) && nodes.containsKey(one.targetSkillId()))
        .map(
            one ->
                new LinkView(
                    one.id(),
                    Ends.of(requireNonNull(nodes.get(one.sourceId()))),
                    Ends.of(requireNonNull(nodes.get(one.targetSkillId()))),
                    LinkView.NAMED,
                    LinkView.NAMED,
                    null,
                    one))
        .toList();
  }

  private static After after(@Nullable String cursor) {
    List<String> parts = Page.parts(cursor, "");
    return cursor == null ? After.START : new After(parts.get(0), (int) Page.number(parts.get(1)));
  }
}

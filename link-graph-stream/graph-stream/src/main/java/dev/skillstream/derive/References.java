package dev.skillstream.derive;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.skillstream.graph.DanglingName;
import dev.skillstream.graph.GraphEdge;
import dev.skillstream.naming.Meaning;
import dev.skillstream.naming.Scopes;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.Node;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Reserved;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that one node refers to. Its edges follow from this and from what names mean, so a
 * skill that is created or renamed changes nothing that is stored for the texts that name it.
 *
 * @param mentionLines by target id, also for mentions that are broken just now
 * @param plugin that of its skill, as {@link GraphState#scopeOf} gives it
 */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
record References(
    String skillId,
    List<Linked> links,
    Map<String, List<Integer>> mentionLines,
    List<Named> names,
    @Nullable String plugin) {
  /** How many places of an edge are listed. */
  static final int PLACES = 20;

  /**
   * A link, as the link deltas gave it. {@code kind} is null for a mention, and {@code vaultId} in
   * the same vault.
   */
  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  record Linked(
      String id,
      String target,
      @Nullable String owner,
      @Nullable String vaultId,
      @Nullable String kind) {
    static Linked of(Link link, String vaultId) {
      Node target = link.getTarget();
      return new Linked(
          link.getId(),
          target.getId(),
          target.getSkillId().equals(target.getId()) ? null : target.getSkillId(),
          target.getVaultId().equals(vaultId) ? null : target.getVaultId(),
          link.getOrigin().equals(Reserved.MENTION_ORIGIN) ? null : link.getKind());
    }

    Key key() {
      return kind == null
          ? new Key(target, GraphWords.MENTION, GraphWords.MENTION)
          : new Key(target, GraphWords.MANUAL, kind);
    }
  }

  /**
   * One place with a name.
   *
   * @param name its hash, or the id of a file of the text's own skill
   * @param neighbours the hashes of the names that must be skills' too
   * @param plain the name itself, only where it would be dangling if nothing had it
   * @param prefix the plugin that is written before it, as {@link GraphState#scopeOf} gives it
   * @param qualified the name with that prefix, which may be the slug of a used vault
   */
  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  record Named(
      String name,
      boolean ownFile,
      int line,
      String form,
      boolean required,
      @Nullable String plain,
      List<String> neighbours,
      @Nullable String prefix,
      @Nullable String qualified) {}

  /** Tells the edges of one source apart. */
  record Key(String target, String basis, String kind) {}

  static References none(String skillId) {
    return new References(skillId, List.of(), Map.of(), List.of(), null);
  }

  /** The same links, with what a text now holds. */
  References withText(Map<String, List<Integer>> lines, List<Named> found, @Nullable String scope) {
    return new References(skillId, links, lines, found, scope);
  }

  References after(List<LinkDelta> deltas) {
    Map<String, Linked> byId = new LinkedHashMap<>();
    links.forEach(link -> byId.put(link.id, link));
    for (LinkDelta delta : deltas) {
      delta.getRemoved().forEach(link -> byId.remove(link.getId()));
      delta.getAdded().forEach(link -> byId.put(link.getId(), Linked.of(link, delta.getVaultId())));
    }
    return new References(skillId, List.copyOf(byId.values()), mentionLines, names, plugin);
  }

  @JsonIgnore
  boolean isEmpty() {
    return links.isEmpty() && mentionLines.isEmpty() && names.isEmpty();
  }

  /** The hashes of the names that could be a skill's or a plugin's. */
  Set<String> skillNames() {
    return names.stream()
        .filter(name -> !name.ownFile)
        .flatMap(
            name ->
                Stream.of(
                        Stream.of(name.name),
                        Stream.ofNullable(name.prefix),
                        name.neighbours.stream())
                    .flatMap(part -> part))
        .collect(Collectors.toSet());
  }

  private Meaning<String> meaningOf(Named name, Scopes<String> scopes) {
    return scopes.resolve(name.name, name.prefix, requireNonNullElse(plugin, Scopes.NO_PLUGIN));
  }

  Map<Key, GraphEdge> edges(String vaultId, String source, Scopes<String> scopes) {
    Map<Key, GraphEdge> edges = new LinkedHashMap<>();
    for (Linked link : links) {
      GraphEdge edge =
          edges.computeIfAbsent(
              link.key(),
              key ->
                  new GraphEdge(
                      source,
                      link.target,
                      skillId,
                      requireNonNullElse(link.owner, link.target),
                      requireNonNullElse(link.vaultId, vaultId),
                      key.basis,
                      key.kind,
                      link.kind == null || link.kind.equals("depends_on"),
                      0,
                      link.kind == null
                          ? mentionLines.getOrDefault(link.target, List.of())
                          : List.of(),
                      List.of()));
      edge.setCount(edge.getCount() + 1);
    }
    for (Named name : names) {
      String target = name.ownFile ? name.name : meaningOf(name, scopes).skill();
      if (target == null
          || target.equals(skillId)
          || name.neighbours.stream().anyMatch(neighbour -> !scopes.knows(neighbour))) {
        continue;
      }
      GraphEdge edge =
          edges.computeIfAbsent(
              new Key(target, GraphWords.NAMED, GraphWords.NAMED),
              key ->
                  new GraphEdge(
                      source,
                      target,
                      skillId,
                      name.ownFile ? skillId : target,
                      vaultId,
                      key.basis,
                      key.kind,
                      false,
                      0,
                      new ArrayList<>(),
                      new ArrayList<>()));
      edge.setRequired(edge.getRequired() || name.required);
      edge.setCount(edge.getCount() + 1);
      if (edge.getCount() <= PLACES) {
        edge.getLines().add(name.line);
        edge.getForms().add(name.form);
      }
    }
    return edges;
  }

  /** By the hash of the name. */
  Map<String, DanglingName> dangling(String source, Meanings.View scopes) {
    Map<String, DanglingName> dangling = new LinkedHashMap<>();
    for (Named name : names) {
      boolean meantForASkill =
          name.plain != null || (name.prefix != null && scopes.isUsedVault(name.prefix));
      String written = name.qualified != null ? name.qualified : name.plain;
      if (written != null && meantForASkill && meaningOf(name, scopes).isMissing()) {
        DanglingName one =
            dangling.computeIfAbsent(
                GraphState.hash(written),
                hash -> new DanglingName(source, skillId, written, 0, new ArrayList<>()));
        one.setCount(one.getCount() + 1);
        if (one.getCount() <= PLACES) {
          one.getLines().add(name.line);
        }
      }
    }
    return dangling;
  }
}

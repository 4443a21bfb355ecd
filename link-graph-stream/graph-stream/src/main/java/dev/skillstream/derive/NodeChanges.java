package dev.skillstream.derive;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.event.ResourceRemoved;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.frontmatter.Deprecation;
import dev.skillstream.graph.DeprecatedSkill;
import dev.skillstream.graph.GraphNode;
import dev.skillstream.graph.NodeChange;
import dev.skillstream.naming.NamedTexts;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Words;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies one command's events about skills and files, and knows how each node was called. */
final class NodeChanges {
  private static final int REMEMBERED = 20_000;

  private final GraphState state;
  private final Publisher publisher;
  private final Meanings meanings;
  private final Map<String, NodeChange> changed = new HashMap<>();
  private final Map<String, GraphNode> known = new HashMap<>();
  private final Map<String, GraphNode> deleted = new HashMap<>();
  private final Map<String, @Nullable DeprecatedSkill> deprecated = new HashMap<>();

  /** The skills that the command wrote, by id. */
  final Map<String, Written> written = new LinkedHashMap<>();

  /** A skill whose texts may have to be read again. */
  static final class Written {
    final SkillWritten event;
    final String header;
    final @Nullable String plugin;
    final @Nullable String replacedBy;

    /** The nodes whose text is new. */
    final Set<String> edited = new HashSet<>();

    /**
     * Whether a file came, went or moved, other names are ignored, or its plugin is another. Each
     * can change what is found in every text.
     */
    boolean rearranged;

    Written(SkillWritten event) {
      this.event = event;
      Deprecation deprecation = Deprecation.in(event.getFrontmatter());
      replacedBy = deprecation == null ? null : requireNonNullElse(deprecation.replacedBy(), "");
      plugin = GraphState.scopeOf(NamedTexts.plugin(event.getMetadata()));
      header =
          NamedTexts.header(
              event.getHeader(),
              event.getSlug(),
              event.getName(),
              event.getDescription(),
              event.getFrontmatter());
    }
  }

  NodeChanges(GraphState state, Publisher publisher, Meanings meanings) {
    this.state = state;
    this.publisher = publisher;
    this.meanings = meanings;
  }

  /** The hashes of a skill's slug and then of its other names. */
  static List<String> namesOf(SkillWritten skill) {
    return Stream.concat(
            Stream.of(skill.getSlug()),
            NamedTexts.aliases(skill.getSlug(), skill.getName(), skill.getMetadata()).stream())
        .map(GraphState::hash)
        .toList();
  }

  void write(SkillWritten event, long offset) {
    String id = event.getSkillId();
    GraphState.Skill old = state.skill(id);
    Written skill = new Written(event);
    written.put(id, skill);
    GraphState.Skill now =
        new GraphState.Skill(
            event.getSlug(),
            event.getVersion(),
            namesOf(event),
            GraphState.hash(skill.header + event.getMarkdown().getHash()),
            GraphState.hash(NamedTexts.ignoredBy(skill.header).toString()),
            old != null && old.hasFiles(),
            old == null ? new GraphState.Scan(0, 0) : old.scan(),
            offset,
            skill.plugin,
            skill.replacedBy);
    if (old == null || !old.text().equals(now.text())) {
      skill.edited.add(id);
    }
    skill.rearranged =
        old != null && !(old.ignored().equals(now.ignored()) && old.scope().equals(now.scope()));
    meanings.rename(id, old, now);
    state.setSkill(id, now);
    deprecated.put(id, now.deprecated(id));
    String previousSlug = old == null || old.slug().equals(now.slug()) ? null : old.slug();
    put(Words.of(event.getAction()), node(id, now, id, null), previousSlug, null);
  }

  void write(ResourceWritten event) {
    String skillId = event.getSkillId();
    String id = event.getResourceId();
    Written skill = requireNonNull(written.get(skillId), "A file changes only with its skill");
    GraphState.File old = state.file(skillId, id);
    GraphState.File now =
        new GraphState.File(
            event.getPath(),
            event.getContent().getHash(),
            event.getContent().getSize(),
            event.getBinary(),
            skill.event.getVersion(),
            old == null ? null : old.scan());
    String previousPath = old == null || old.path().equals(now.path()) ? null : old.path();
    skill.rearranged |= old == null || previousPath != null;
    if (old == null || !old.hash().equals(now.hash())) {
      skill.edited.add(id);
    }
    state.setFile(skillId, id, now);
    NodeChange owner = requireNonNull(changed.get(skillId));
    put(
        old != null
            ? "updated"
            : owner.getAction().equals("restored") ? "restored" : GraphWords.CREATED,
        new GraphNode(id, "resource", skillId, owner.getSlug(), now.path(), now.version()),
        owner.getPreviousSlug(),
        previousPath);
  }

  void remove(ResourceRemoved event) {
    Optional.ofNullable(written.get(event.getSkillId()))
        .ifPresent(skill -> skill.rearranged = true);
    Optional.ofNullable(load(event.getSkillId(), event.getResourceId())).ifPresent(this::remove);
    state.setFile(event.getSkillId(), event.getResourceId(), null);
  }

  void remove(SkillRemoved event) {
    String id = event.getSkillId();
    GraphState.Skill old = state.skill(id);
    if (old != null) {
      meanings.rename(id, old, null);
      state.removeSkill(id, old.slug());
      deprecated.put(id, old.deprecated(id));
      remove(new GraphNode(id, "skill", id, old.slug(), null, event.getVersion()));
    }
  }

  private void remove(GraphNode node) {
    deleted.put(node.getId(), node);
    publisher.remove(GraphWords.nodeKey(state.vaultId, node.getId()));
    note(GraphWords.change(GraphWords.DELETED, node));
  }

  /** After all events: the node of a file has its skill's slug, so a rename writes it again. */
  void renameFiles() {
    for (String skillId : written.keySet()) {
      NodeChange owner = requireNonNull(changed.get(skillId));
      if (owner.getPreviousSlug() != null) {
        state
            .files(skillId)
            .forEach(
                (id, file) -> {
                  if (!changed.containsKey(id)) {
                    put(
                        "updated",
                        new GraphNode(
                            id, "resource", skillId, owner.getSlug(), file.path(), file.version()),
                        owner.getPreviousSlug(),
                        null);
                  }
                });
      }
    }
  }

  Collection<GraphNode> deleted() {
    return deleted.values();
  }

  boolean isDeleted(String id) {
    return deleted.containsKey(id);
  }

  /**
   * A node as it is after the command, or as it was last. The decider may remove the links of a
   * deleted skill over several commands, so the slug of one stays known.
   */
  GraphNode find(String skillId, String id) {
    if (known.size() > REMEMBERED) {
      known.clear();
    }
    GraphNode gone = deleted.get(id);
    return gone != null
        ? gone
        : known.computeIfAbsent(
            id,
            same ->
                Optional.ofNullable(load(skillId, id))
                    .orElseGet(
                        () -> new GraphNode(id, "", skillId, state.lastSlug(skillId), null, 0)));
  }

  /** Why an edge to this node came or went, though the source's text says the same as before. */
  String causeAt(String id) {
    NodeChange change = changed.get(id);
    return change == null
        ? "name_contested"
        : "target_" + (change.getAction().equals("updated") ? "renamed" : change.getAction());
  }

  private @Nullable GraphNode load(String skillId, String id) {
    GraphState.Skill skill = state.skill(skillId);
    GraphState.File file = id.equals(skillId) ? null : state.file(skillId, id);
    return skill == null || (file == null && !id.equals(skillId))
        ? null
        : node(skillId, skill, id, file);
  }

  static GraphNode node(
      String skillId, GraphState.Skill skill, String id, GraphState.@Nullable File file) {
    return file == null
        ? new GraphNode(id, "skill", skillId, skill.slug(), null, skill.version())
        : new GraphNode(id, "resource", skillId, skill.slug(), file.path(), file.version());
  }

  private void put(
      String action, GraphNode node, @Nullable String previousSlug, @Nullable String previousPath) {
    publisher.put(node, deprecated.get(node.getId()));
    NodeChange change = GraphWords.change(action, node);
    change.setPreviousSlug(previousSlug);
    change.setPreviousPath(previousPath);
    note(change);
  }

  private void note(NodeChange change) {
    changed.put(change.getId(), change);
    publisher.note(change, deprecated.get(change.getId()));
  }
}

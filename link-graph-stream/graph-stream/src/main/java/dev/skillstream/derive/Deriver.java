package dev.skillstream.derive;

import static java.util.Objects.requireNonNull;

import dev.skillstream.event.Event;
import dev.skillstream.event.ResourceRemoved;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.fact.CommitImported;
import dev.skillstream.fact.ProposalWritten;
import dev.skillstream.fact.VaultUsed;
import dev.skillstream.graph.GitSource;
import dev.skillstream.graph.GraphChange;
import dev.skillstream.graph.ProposalChange;
import dev.skillstream.mentions.Names;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.streams.Entries;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Turns whole commands into the records of both graph topics. Its work for a command follows what
 * the command changed, and the number of texts that use a name whose meaning it changed.
 */
public record Deriver(Entries entries, ContentSource content, RecentScans recent, GraphOutput out) {
  /** The prefix of the keys that {@link #refresh} takes. */
  public static final String SKILL_KEYS = GraphState.SKILLS;

  /**
   * Applies the events of one command, unless it has been applied. Its content events may be left
   * out.
   *
   * @param offsets where the log has each event; {@link #refresh} asks for one by that number
   */
  public void apply(List<Event> command, ToLongFunction<Event> offsets) {
    Event last = command.get(command.size() - 1);
    GraphState state = new GraphState(entries, last.getVaultId());
    GraphState.Head head = state.head();
    if (last.getVaultId().equals(Reserved.DIRECTORY)
        || (head != null && head.sequence() >= last.getSequence())) {
      return;
    }
    GitSource commit =
        Facts.all(last).stream()
            .filter(CommitImported.class::isInstance)
            .map(CommitImported.class::cast)
            .map(fact -> new GitSource(fact.getCommit(), fact.getAuthoredAt()))
            .findAny()
            .orElse(null);
    EdgeChanges edges =
        begin(
            state,
            new GraphState.Head(
                last.getSequence(), last.getCommandId(), last.getTime().toEpochMilli(), 0),
            last.getActor(),
            GraphWords.COMMAND,
            commit);
    NodeChanges nodes = edges.nodes();
    Map<String, List<LinkDelta>> deltas = new LinkedHashMap<>();
    for (Event event : command) {
      Object body = event.getBody();
      if (body instanceof SkillWritten skill) {
        nodes.write(skill, offsets.applyAsLong(event));
      } else if (body instanceof ResourceWritten file) {
        nodes.write(file);
      } else if (body instanceof ResourceRemoved file) {
        nodes.remove(file);
      } else if (body instanceof SkillRemoved skill) {
        nodes.remove(skill);
      } else if (body instanceof LinkDelta delta) {
        deltas.computeIfAbsent(delta.getSource().getId(), id -> new ArrayList<>()).add(delta);
      }
    }
    nodes.renameFiles();
    Set<String> affected = new LinkedHashSet<>(deltas.keySet());
    for (Object fact : Facts.all(last)) {
      if (fact instanceof VaultUsed use) {
        edges.publisher().put(edges.meanings().use(use, affected));
      } else if (fact instanceof ProposalWritten proposal) {
        edges
            .publisher()
            .note(
                new ProposalChange(
                    proposal.getProposalId(), proposal.getAuthorId(), proposal.getAction()));
      }
    }
    changeEdges(edges, deltas, affected);
    state.setHead(edges.publisher().finish());
  }

  private void changeEdges(
      EdgeChanges edges, Map<String, List<LinkDelta>> deltas, Set<String> left) {
    GraphState state = edges.state();
    edges.meanings().addAffected(left);
    edges
        .nodes()
        .written
        .forEach(
            (skillId, skill) ->
                new SkillScanner(state, content, recent)
                    .scan(
                        skill,
                        false,
                        (id, lines, names) -> {
                          References before = state.references(id, skillId);
                          List<LinkDelta> own = deltas.getOrDefault(id, List.of());
                          edges.apply(
                              id,
                              before,
                              before.after(own).withText(lines, names, skill.plugin),
                              own,
                              "text_changed");
                          left.remove(id);
                        }));
    edges.nodes().deleted().forEach(node -> left.add(node.getId()));
    for (String id : left) {
      List<LinkDelta> own = deltas.getOrDefault(id, List.of());
      References before =
          state.references(id, own.isEmpty() ? id : own.get(0).getSource().getSkillId());
      edges.apply(
          id,
          before,
          edges.nodes().isDeleted(id) ? References.none(before.skillId()) : before.after(own),
          own,
          "other");
    }
  }

  /**
   * Reads one skill's texts by today's rules, publishes what differs as a change, and writes all
   * its entries again.
   *
   * @param key one of the store's keys that start with {@link #SKILL_KEYS}
   */
  public void refresh(String key, LongFunction<SkillWritten> eventAt) {
    int slash = key.lastIndexOf('/');
    GraphState state = new GraphState(entries, key.substring(SKILL_KEYS.length(), slash));
    EdgeChanges edges =
        begin(
            state,
            requireNonNull(state.head()),
            Reserved.SYSTEM_ACTOR,
            GraphWords.RULES_CHANGED,
            null);
    String skillId = key.substring(slash + 1);
    GraphState.Skill skill = skillId.isEmpty() ? null : state.skill(skillId);
    if (skillId.isEmpty() && !state.uses().isEmpty()) {
      edges.publisher().put(state.uses());
    } else if (skill != null) {
      new SkillScanner(state, content, recent)
          .scan(
              new NodeChanges.Written(eventAt.apply(skill.offset())),
              true,
              (id, lines, names) -> {
                References before = state.references(id, skillId);
                edges.apply(
                    id,
                    before,
                    before.withText(lines, names, skill.plugin()),
                    List.of(),
                    GraphWords.RULES_CHANGED);
              });
      Map<String, GraphState.@Nullable File> all = new TreeMap<>(state.files(skillId));
      all.put(skillId, null);
      all.forEach(
          (id, file) -> {
            edges
                .publisher()
                .put(
                    NodeChanges.node(skillId, skill, id, file),
                    file == null ? requireNonNull(state.skill(skillId)).deprecated(id) : null);
            edges.publishAll(id, state.references(id, skillId));
          });
    }
    state.setHead(edges.publisher().finish());
  }

  private EdgeChanges begin(
      GraphState state,
      GraphState.Head at,
      String actor,
      String cause,
      @Nullable GitSource commit) {
    Publisher publisher =
        new Publisher(
            out,
            new GraphChange(
                state.vaultId,
                at.sequence(),
                at.changes(),
                false,
                at.commandId(),
                actor,
                Instant.ofEpochMilli(at.time()),
                cause,
                Names.RULES,
                commit,
                List.of(),
                List.of(),
                List.of(),
                List.of()));
    Meanings meanings = new Meanings(state);
    return new EdgeChanges(state, publisher, meanings, new NodeChanges(state, publisher, meanings));
  }
}

package dev.skillstream.link;

import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ManualLinkRemoved;
import dev.skillstream.command.SeveredLinkGivenUp;
import dev.skillstream.message.Failure;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.ReferenceQueries;
import dev.skillstream.query.StoredLink;
import dev.skillstream.read.Reads;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Ids;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Doubts;
import dev.skillstream.write.Intent;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Adds and removes the links that are in no text. */
public record ManualLinks(Reads reads, Commands commands) {
  /** What a link's kind and note would bring into the vault of its source. */
  public Doubts doubtsAbout(Intent intent, Node source, String kind, @Nullable String note) {
    return commands.doubtsAbout(
        intent
            .command(source.getVaultId())
            .add(new ManualLinkAdded(source.getId(), source.getId(), kind, note, null)));
  }

  /** Both ends are ids of skills or resources. The outcome's first id is the link's. */
  public Outcome add(
      Intent intent, String sourceId, String targetId, String kind, @Nullable String note) {
    Map<String, NamedNode> ends =
        reads.read(intent.caller(), reading -> reading.nodes(List.of(sourceId, targetId)));
    NamedNode source = ends.get(sourceId);
    NamedNode target = ends.get(targetId);
    if (source == null || target == null) {
      throw Failure.notFound(source == null ? "Source" : "Target");
    }
    // The target's vault decides first, and forwards the link if the source lies in another.
    List<Outcome> steps =
        commands.runSteps(
            intent.caller(),
            intent
                .command(target.vaultId())
                .add(new ManualLinkAdded(sourceId, targetId, kind, note, source.vaultId())));
    return steps.get(steps.size() - 1);
  }

  /** Also gives up a link that is broken, so that it does not come back with its target. */
  public Outcome remove(Intent intent, String linkId) {
    String id = Ids.normal(linkId);
    Set<String> visible = intent.caller().vaultIds();
    StoredLink link =
        reads.<@Nullable StoredLink>read(
            intent.caller(), reading -> reading.tables().links().manual(id, visible));
    if (link != null) {
      return commands.run(intent, link.vaultId(), new ManualLinkRemoved(link.sourceId(), id));
    }
    ReferenceQueries.Row broken =
        reads
            .read(
                intent.caller(),
                reading ->
                    Optional.ofNullable(reading.tables().references().brokenLink(id, visible)))
            .orElseThrow(() -> Failure.notFound("Manual link"));
    return commands.run(
        intent,
        broken.vaultId(),
        new SeveredLinkGivenUp(id, broken.sourceId(), broken.targetId(), broken.kind()));
  }
}

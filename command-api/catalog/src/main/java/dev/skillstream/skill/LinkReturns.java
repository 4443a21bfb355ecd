package dev.skillstream.skill;

import dev.skillstream.command.LinksRecalled;
import dev.skillstream.command.SourcedLink;
import dev.skillstream.message.Failure;
import dev.skillstream.query.CommandQueries.ManualChange;
import dev.skillstream.read.Reads;
import dev.skillstream.value.Link;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/**
 * Sees the manual links of restored skills home. The decider brings them back by itself, but those
 * between vaults in later steps, and it does not know those that version 0.3.0 or an earlier one
 * severed. Nothing that is read here reaches the caller, who may not see the links' other ends.
 */
public record LinkReturns(Reads reads, Commands commands) {

  private static final int BATCH = 100;

  /**
   * Returns once the tables show the links that come back.
   *
   * @param deletedAt when the skills, or the files that they got back, were deleted
   */
  public void await(Intent intent, Collection<String> skillIds, String deletedAt) {
    if (intent.dryRun() || skillIds.isEmpty()) {
      return;
    }
    Supplier<List<ManualChange>> missing =
        () ->
            reads.read(
                intent.caller(),
                reading ->
                    skillIds.stream()
                        .flatMap(id -> reading.tables().commands().severed(id, deletedAt).stream())
                        .distinct()
                        .toList());
    try {
      List<ManualChange> links = missing.get();
      if (awaitSteps(links)) {
        links = missing.get();
      }
      recall(links);
      awaitSteps(links);
    } catch (Failure failure) {
      // The skills are back, and a refusal would say that they are not.
      LoggerFactory.getLogger(LinkReturns.class)
          .warn("Restored skills may still lack manual links: {}", failure.getMessage());
    }
  }

  /**
   * The source's vault asks, the target's grants, and the source's adds. Each step is on its way
   * when the one before it is decided, so a round trip to its vault ends after it.
   */
  private boolean awaitSteps(List<ManualChange> links) {
    List<ManualChange> crossing =
        links.stream().filter(link -> !link.vaultId().equals(link.targetVaultId())).toList();
    if (crossing.isEmpty()) {
      return false;
    }
    Set<String> sources = crossing.stream().map(ManualChange::vaultId).collect(Collectors.toSet());
    commands.awaitDecided(sources);
    commands.awaitDecided(
        crossing.stream().map(ManualChange::targetVaultId).collect(Collectors.toSet()));
    commands.awaitDecided(sources);
    return true;
  }

  private void recall(List<ManualChange> links) {
    List<List<ManualChange>> batches = new ArrayList<>();
    for (List<ManualChange> ofVault :
        links.stream().collect(Collectors.groupingBy(ManualChange::vaultId)).values()) {
      for (int from = 0; from < ofVault.size(); from += BATCH) {
        batches.add(ofVault.subList(from, Math.min(ofVault.size(), from + BATCH)));
      }
    }
    commands.runAsSystem(
        batches,
        batch -> batch.get(0).vaultId(),
        batch ->
            new LinksRecalled(
                batch.stream()
                    .map(
                        link ->
                            new SourcedLink(
                                link.source(),
                                new Link(
                                    "",
                                    link.target(),
                                    link.kind(),
                                    Reserved.MANUAL_ORIGIN,
                                    link.note())))
                    .toList()));
  }
}

package dev.skillstream.skill;

import dev.skillstream.caller.Caller;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Membership;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.HistoryQueries.Version;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Nodes;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the skill that a write is meant for. */
public record Targets(Reads reads, Commands commands) {
  /**
   * The last version of the skill, live or deleted.
   *
   * @param alone whether to refuse a slug that a deleted skill has too
   */
  public Version of(Intent intent, String reference, @Nullable String vault, boolean alone) {
    if (!intent.minimal()) {
      return find(intent, reference, vault, alone);
    }
    // The caller's last write may have gone through another process, which alone knows of it.
    if (Ids.isUuid(reference) || !commands.hasPeers()) {
      try {
        return find(intent, reference, vault, alone);
      } catch (Failure failure) {
        if (failure.kind() != Failure.Kind.NOT_FOUND) {
          throw failure;
        }
      }
    }
    Caller writer = intent.caller().within(Membership::manages);
    commands.awaitDecided(
        intent.caller().scope(vault).stream().filter(writer::canRead).collect(Collectors.toSet()));
    return find(intent, reference, vault, alone);
  }

  private Version find(Intent intent, String reference, @Nullable String vault, boolean alone) {
    String key = intent.key();
    // A restored store has forgotten its outcomes, but its tables still say what a key was used on.
    Optional<HistoryQueries.Logged> earlier =
        key == null || intent.dryRun()
            ? Optional.empty()
            : commands.logged(Intent.commandId(intent.caller(), key));
    return reads.read(
        intent.caller(),
        reading -> {
          String meant =
              earlier.map(reading.tables().history()::madeBy).orElse(List.of()).stream()
                  .filter(
                      version ->
                          version.slug().equalsIgnoreCase(reference)
                              && intent.caller().scope(vault).contains(version.vaultId()))
                  .map(Version::skillId)
                  .findAny()
                  .orElse(reference);
          return alone ? reading.onlyLastVersion(meant, vault) : reading.lastVersion(meant, vault);
        });
  }

  /**
   * A skill by id, in whichever vault it is. Better Skills calls a write to a stranger's skill
   * forbidden, not missing, so that write goes to the decider too.
   */
  public static Node anyones(Reading reading, String skillId) {
    String vaultId = reading.tables().skills().vaultOf(skillId);
    if (vaultId == null) {
      throw Failure.notFound("Skill");
    }
    return Nodes.skill(vaultId, skillId);
  }
}

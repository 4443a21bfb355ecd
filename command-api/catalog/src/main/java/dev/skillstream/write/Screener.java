package dev.skillstream.write;

import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.Command;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ProposalApproved;
import dev.skillstream.command.PurgeExpected;
import dev.skillstream.message.VaultSettings;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.Status;
import dev.skillstream.projection.Progress;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.Resource;
import dev.skillstream.query.SettingQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.query.Tables;
import dev.skillstream.screening.CommandScreen;
import dev.skillstream.screening.Disclosure;
import dev.skillstream.screening.HeldSkill;
import dev.skillstream.tables.Database;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.ProposalWords;
import dev.skillstream.wire.Reserved;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Applies the decider's rule for secrets to a command that has not been sent, from the tables. */
record Screener(CommandChannel channel, Database database, Progress progress) {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  /**
   * What a command would disclose.
   *
   * @param probe whether its actor may write to the vault; empty if there was no need to ask
   */
  record Verdict(Optional<Outcome> probe, List<Disclosure> found, boolean refused) {
    static final Verdict CLEAN = new Verdict(Optional.empty(), List.of(), false);

    boolean stopsIt() {
      return refused && (!found.isEmpty() || probe.orElseThrow().getStatus() == Status.REJECTED);
    }
  }

  /**
   * A clean command costs one scan. For any other, the decider is first asked a question that holds
   * nothing of it. The answer says whether the actor may write, so that a stranger learns nothing
   * of the vault, and which sequence the tables must show, so that a setting which another process
   * has just changed is not missed.
   *
   * @throws ExecutionException if the decider or the tables did not answer in time
   */
  Verdict judge(CommandBuilder builder) throws ExecutionException {
    Command command = builder.command();
    // The directory has no settings, and the store's own repairs send only what it holds already.
    if (command.getVaultId().equals(Reserved.DIRECTORY)
        || command.getActor().equals(Reserved.SYSTEM_ACTOR)
        || isApproval(command)) {
      return Verdict.CLEAN;
    }
    Function<ContentRef, byte @Nullable []> chunks = contentsOf(builder);
    if (CommandScreen.of(command.getChanges(), chunks, id -> null).isEmpty()) {
      return Verdict.CLEAN;
    }
    String vaultId = storedIn(command);
    Outcome probe =
        probe(vaultId, command.getActor(), ProposalWords.areProposed(command.getChanges()));
    if (probe.getStatus() == Status.REJECTED) {
      return new Verdict(Optional.of(probe), List.of(), true);
    }
    return database.read(
        sql ->
            new Verdict(
                Optional.of(probe),
                CommandScreen.of(
                    command.getChanges(),
                    chunks,
                    id -> held(new Tables(sql).skills(), vaultId, id)),
                VaultSettings.of(new SettingQueries(sql).of(vaultId)).refusesSecrets()));
  }

  /** A link goes to its target's vault first, but is stored in its source's. */
  private static String storedIn(Command command) {
    return command.getChanges().get(0) instanceof ManualLinkAdded link
            && link.getSourceVaultId() != null
            && Ids.isUuid(link.getSourceVaultId())
        ? Ids.normal(link.getSourceVaultId())
        : command.getVaultId();
  }

  /** Its texts are stored already, and the decider screens the changes that it applies. */
  private static boolean isApproval(Command command) {
    return command.getChanges().size() == 1
        && command.getChanges().get(0) instanceof ProposalApproved;
  }

  private Outcome probe(String vaultId, String actor, boolean proposing) throws ExecutionException {
    try {
      // It needs the right to write or to propose, and holds for any skill.
      CommandBuilder question =
          new CommandBuilder(vaultId, actor)
              .dryRun(true)
              .add(new PurgeExpected(vaultId, Integer.MAX_VALUE));
      Outcome probe = channel.submit(proposing ? question.propose(null) : question).get();
      if (probe.getStatus() == Status.REJECTED
          || progress.await(vaultId, probe.getSequence(), PATIENCE)) {
        return probe;
      }
      throw new ExecutionException(new TimeoutException("the tables do not show an earlier write"));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ExecutionException(e);
    }
  }

  private static Function<ContentRef, byte @Nullable []> contentsOf(CommandBuilder command) {
    Map<String, List<ByteBuffer>> pieces = new HashMap<>();
    command
        .chunks()
        .forEach(
            chunk ->
                pieces
                    .computeIfAbsent(chunk.getHash(), hash -> new ArrayList<>())
                    .add(chunk.getData()));
    return ref -> Contents.join(pieces.getOrDefault(ref.getHash(), List.of()));
  }

  private static @Nullable HeldSkill held(SkillQueries skills, String vaultId, String nodeId) {
    NamedNode node = skills.nodes(List.of(nodeId)).get(nodeId);
    Skill skill =
        node == null || !node.vaultId().equals(vaultId) ? null : skills.byId(node.skillId());
    if (skill == null) {
      return null;
    }
    List<@Nullable String> fields =
        new ArrayList<>(
            Arrays.asList(
                skill.name(),
                skill.description(),
                skill.header(),
                skill.metadata(),
                skill.sourceUrl(),
                skill.sourceIdentifier()));
    Set<String> hashes = new HashSet<>(Set.of(skill.markdownHash()));
    Map<String, String> paths = new HashMap<>();
    for (Resource file : skills.resources(skill.id())) {
      fields.add(file.metadata());
      hashes.add(file.contentHash());
      paths.put(file.id(), file.path());
    }
    return new HeldSkill(skill.id(), skill.slug(), skill.frontmatter(), fields, paths, hashes);
  }
}

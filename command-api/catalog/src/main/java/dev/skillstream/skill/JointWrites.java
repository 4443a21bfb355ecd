package dev.skillstream.skill;

import dev.skillstream.caller.Caller;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.CommitNoted;
import dev.skillstream.command.IdAliased;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.history.History;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.message.Failure;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Resource;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes several skills of one vault, which may mention each other, in one command. */
public record JointWrites(Reads reads, Commands commands) {

  /** What a command came to, with its skills' ids in the order of the writes. */
  public record Written(Outcome outcome, List<String> ids) {}

  public Written run(
      Intent intent,
      String vaultId,
      List<JointWrite> writes,
      ImportMessages.@Nullable NewCommit source) {
    CommandBuilder command = intent.command(vaultId);
    List<Integer> starts = addAll(intent.caller(), command, writes);
    if (source != null) {
      command.add(
          new CommitNoted(
              source.repository(),
              source.location(),
              source.folder(),
              source.commit(),
              source.author(),
              source.authoredAt(),
              source.subject(),
              source.passed(),
              source.complete(),
              source.previous()));
    }
    Outcome outcome = commands.run(intent.caller(), command);
    return new Written(outcome, starts.stream().map(outcome.getIds()::get).toList());
  }

  /** As {@link #run}, and gives the skills that exist afterwards, as this command left them. */
  public List<SkillDigest> runAndRead(Intent intent, String vaultId, ImportMessages.Import wanted) {
    return read(intent, vaultId, run(intent, vaultId, wanted.writes(), wanted.source()));
  }

  /** The second half of {@link #runAndRead}. */
  public List<SkillDigest> read(Intent intent, String vaultId, Written written) {
    Outcome outcome = written.outcome();
    // An edit that has come since must show as a later version, or the next import would undo it.
    return intent.dryRun()
        ? List.of()
        : reads.read(
            intent.caller(),
            now -> {
              Reading then =
                  now.sequenceOf(vaultId) == outcome.getSequence()
                      ? now
                      : now.at(now.momentOf(vaultId, outcome.getSequence()));
              return then.tables().skills().byIds(written.ids).stream()
                  .map(new SkillLists(then)::digest)
                  .toList();
            });
  }

  /** Gives the position of each write's first change. */
  public List<Integer> addAll(Caller caller, CommandBuilder command, List<JointWrite> writes) {
    List<Object> changes = command.command().getChanges();
    List<Integer> starts = new ArrayList<>();
    for (JointWrite write : writes) {
      int start = command.size();
      starts.add(start);
      add(caller, command, write);
      Map<String, Integer> positions = new HashMap<>(Map.of(Drafts.MAIN_FILE, start));
      IntStream.range(start, command.size())
          .forEach(
              position -> {
                if (changes.get(position) instanceof ResourceUpserted file
                    && file.getPath() != null) {
                  positions.put(file.getPath(), position);
                }
              });
      Stream.ofNullable(write.standIns())
          .flatMap(List::stream)
          .forEach(
              standIn ->
                  command.add(
                      new IdAliased(standIn.id(), positions.getOrDefault(standIn.path(), -1))));
    }
    return starts;
  }

  private void add(Caller caller, CommandBuilder command, JointWrite write) {
    boolean deletes = Objects.equals(write.delete(), true);
    String id = write.id();
    if (write.create() != null && write.update() == null && !deletes) {
      int start = command.size();
      SkillWrites.add(command, write.create());
      if (id != null) {
        restore(caller, id, command.command().getChanges().subList(start, command.size()));
      }
    } else if (write.create() == null && id != null && write.update() != null && !deletes) {
      SkillWrites.add(command, id, write.expectedVersion(), write.update());
    } else if (write.create() == null && id != null && write.update() == null && deletes) {
      command.add(new SkillDeleted(id, write.expectedVersion()));
    } else {
      throw Failure.invalid(
          "writes", "a write has either create, or id and update, or id and delete");
    }
  }

  /** Turns the changes that create a skill into those that restore one. */
  private void restore(Caller caller, String skillId, List<Object> changes) {
    Map<String, String> idsByPath =
        reads.read(
            caller,
            now -> {
              HistoryQueries.Version last = now.lastVersion(skillId, null);
              return !last.isDeletion()
                  ? Map.of()
                  : History.at(now, skillId, last.version() - 1)
                      .tables()
                      .skills()
                      .resourcesOf(List.of(skillId))
                      .stream()
                      .collect(Collectors.toMap(Resource::path, Resource::id));
            });
    for (Object change : changes) {
      if (change instanceof SkillCreated skill) {
        skill.setRestoreId(skillId);
      } else if (change instanceof ResourceUpserted file && idsByPath.containsKey(file.getPath())) {
        file.setResourceId(idsByPath.get(file.getPath()));
        file.setMode(UpsertMode.RESTORE);
      }
    }
  }
}

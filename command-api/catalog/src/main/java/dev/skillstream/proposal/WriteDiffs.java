package dev.skillstream.proposal;

import dev.skillstream.caller.Caller;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.Chunk;
import dev.skillstream.command.ProposalDraft;
import dev.skillstream.merge.Rebase;
import dev.skillstream.message.JointWrite;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.screening.Screen;
import dev.skillstream.skill.JointWrites;
import dev.skillstream.wire.Contents;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What writes that have not been sent would change in the skills that exist, as in a review. */
public record WriteDiffs(Reads reads, JointWrites jointWrites) {

  /** A unified diff, in which secrets are withheld. */
  public String of(Caller caller, String vaultId, List<JointWrite> writes) {
    CommandBuilder command = new CommandBuilder(vaultId, caller.id());
    jointWrites.addAll(caller, command, writes);
    return Screen.masked(reads.read(caller, reading -> of(reading, command)));
  }

  private static String of(Reading reading, CommandBuilder command) {
    Map<String, ByteBuffer> contents = new HashMap<>();
    command.chunks().stream()
        .collect(Collectors.groupingBy(Chunk::getHash))
        .forEach(
            (hash, chunks) ->
                contents.put(
                    hash,
                    ByteBuffer.wrap(Contents.join(chunks.stream().map(Chunk::getData).toList()))));
    ProposalDraft draft =
        new ProposalDraft(
            "",
            command.command().getCommandId(),
            false,
            command.command().getChanges(),
            contents,
            List.of(),
            List.of());
    Sketches sketches =
        new Sketches(
            reading,
            command.command().getVaultId(),
            new Rebase(draft, new TablePresent(reading.tables().skills(), new HashSet<>())));
    return sketches.diff(
        sketches.after.keySet().stream().filter(sketches.before::containsKey).toList());
  }
}

package dev.skillstream.topology;

import dev.skillstream.command.Chunk;
import dev.skillstream.command.Command;
import dev.skillstream.state.StateCodec;
import dev.skillstream.streams.Entries;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds chunks in the store until their command is decided, or until no one has claimed them. */
record StagedChunks(Entries entries, StateCodec codec) {
  private static final Duration PATIENCE = Duration.ofHours(1);
  private static final String WAITING = "waiting/";

  void stage(Chunk chunk, Instant now) {
    String owner = chunk.getVaultId() + "/" + chunk.getCommandId();
    entries.put(prefix(owner) + chunk.getHash() + "/" + chunk.getIndex(), codec.encode(chunk));
    entries.put(WAITING + owner, ByteBuffer.allocate(8).putLong(now.toEpochMilli()).array());
  }

  /** Null if a chunk is missing. Stops early at more bytes than the reference claims. */
  byte @Nullable [] assemble(Command command, ContentRef ref) {
    String prefix = prefix(ownerOf(command)) + ref.getHash() + "/";
    List<ByteBuffer> pieces = new ArrayList<>();
    long size = 0;
    int count = 1;
    for (int index = 0; index < count && size <= ref.getSize(); index++) {
      byte[] value = entries.get(prefix + index);
      if (value == null) {
        return null;
      }
      Chunk chunk = codec.decode(value, Chunk.class);
      count = chunk.getCount();
      size += chunk.getData().remaining();
      pieces.add(chunk.getData());
    }
    return Contents.join(pieces);
  }

  void drop(Command command) {
    if (entries.get(WAITING + ownerOf(command)) != null) {
      drop(ownerOf(command));
    }
  }

  void expire(Instant now, java.util.function.Consumer<String> report) {
    long cutOff = now.minus(PATIENCE).toEpochMilli();
    List<String> owners = new ArrayList<>();
    entries.scan(
        WAITING,
        (key, time) ->
            ByteBuffer.wrap(time).getLong() > cutOff
                || owners.add(key.substring(WAITING.length())));
    for (String owner : owners) {
      report.accept(
          drop(owner)
              + " chunk(s) waited an hour for vault/command "
              + owner
              + ", which never came");
    }
  }

  private int drop(String owner) {
    List<String> keys = new ArrayList<>();
    entries.scan(prefix(owner), (key, value) -> keys.add(key));
    keys.forEach(key -> entries.put(key, null));
    entries.put(WAITING + owner, null);
    return keys.size();
  }

  private static String ownerOf(Command command) {
    return command.getVaultId() + "/" + command.getCommandId();
  }

  // Hashed, since one command id may be the start of another.
  private static String prefix(String owner) {
    return "chunk/" + Ids.derive(owner) + "/";
  }
}

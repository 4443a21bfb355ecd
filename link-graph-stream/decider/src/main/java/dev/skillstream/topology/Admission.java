package dev.skillstream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.command.Chunk;
import dev.skillstream.command.Command;
import dev.skillstream.decider.Decision;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a record must be like before it can even be taken to its vault. */
final class Admission {
  static final String COMMAND_ID_RULE =
      "commandId must be 1-"
          + Limits.COMMAND_ID_LENGTH
          + " characters, none of them a control character";

  private static final String KEY_RULE =
      "the record's key must be its vaultId, a UUID in lower case";
  private static final int HASH_LENGTH = 64;

  private Admission() {}

  static boolean isCommandId(String id) {
    return !id.isEmpty()
        && id.length() <= Limits.COMMAND_ID_LENGTH
        && id.chars().noneMatch(Character::isISOControl);
  }

  /** Such a refusal is not remembered, so the mended command can keep its id. */
  static Decision.@Nullable Rejected refusalOf(Command command, byte @Nullable [] key, int size) {
    if (size > Limits.RECORD_SIZE) {
      return Decision.Rejected.because(
          ProblemCode.TOO_LARGE,
          Limits.exceeded("the record", size, Limits.RECORD_SIZE, "bytes")
              + "; send large content in chunks");
    }
    return isKeyedBy(command.getVaultId(), key)
        ? null
        : Decision.Rejected.because(ProblemCode.INVALID, KEY_RULE);
  }

  static @Nullable String faultOf(Chunk chunk, byte @Nullable [] key) {
    if (!isCommandId(chunk.getCommandId())) {
      return COMMAND_ID_RULE;
    }
    if (!isKeyedBy(chunk.getVaultId(), key)) {
      return KEY_RULE;
    }
    if (chunk.getData().remaining() > Limits.CHUNK_SIZE) {
      return Limits.exceeded("the chunk", chunk.getData().remaining(), Limits.CHUNK_SIZE, "bytes");
    }
    boolean valid =
        chunk.getHash().length() == HASH_LENGTH
            && chunk.getIndex() >= 0
            && chunk.getIndex() < chunk.getCount();
    return valid ? null : "a chunk needs a SHA-256 in hex, and an index from 0 to count - 1";
  }

  private static boolean isKeyedBy(String vaultId, byte @Nullable [] key) {
    return Ids.isUuid(vaultId)
        && Arrays.equals(key, vaultId.getBytes(UTF_8))
        && vaultId.equals(Ids.normal(vaultId));
  }
}

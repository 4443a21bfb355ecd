package dev.skillstream.topology;

import dev.skillstream.command.Command;
import dev.skillstream.decider.Outcomes;
import dev.skillstream.state.StateCodec;
import dev.skillstream.wire.Contents;
import org.jspecify.annotations.Nullable;

/**
 * Tells a retry from another command under the same id. A sender's own request hash does that if
 * there is one. Otherwise a short hash of the changes is remembered in that hash's place.
 */
final class Fingerprints {
  /** A sender's hash is text, and no such text starts with this. */
  private static final String OURS = "\0";

  private static final int LENGTH = 16;

  private Fingerprints() {}

  static String of(Command command, StateCodec codec) {
    String given = command.getRequestHash();
    if (given != null) {
      return Outcomes.echo(given);
    }
    Command changes =
        new Command(
            "", "", "", command.getChanges(), false, command.getKeepBrokenMentions(), null, null);
    return OURS + Contents.hash(codec.encode(changes)).substring(0, LENGTH);
  }

  /** The request hash that a remembered fingerprint stands for. */
  static @Nullable String requestHashIn(@Nullable String fingerprint) {
    return fingerprint == null || fingerprint.startsWith(OURS) ? null : fingerprint;
  }
}

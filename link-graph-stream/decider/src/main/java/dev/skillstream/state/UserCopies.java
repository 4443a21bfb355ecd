package dev.skillstream.state;

import dev.skillstream.command.UserCopied;
import dev.skillstream.event.Event;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.fact.UserSwitched;
import dev.skillstream.streams.Entries;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Vaults need each user's address, and must know who is disabled, but the directory lives in one
 * partition. It therefore sends a copy of each user to every partition. The copies are the only
 * entries that no event of their own partition writes; they can always be sent again.
 */
public record UserCopies(Entries entries, StateCodec codec) {
  private static final String ALL_SENT = "users-copied";

  /** The copies to send once the directory has applied an event. */
  public List<UserCopied> changedBy(Event event) {
    return Stream.concat(Stream.of(event.getBody()), Facts.all(event).stream())
        .flatMap(
            change ->
                change instanceof UserRegistered user
                    ? Stream.of(user.getUserId())
                    : change instanceof UserSwitched user
                        ? Stream.of(user.getUserId())
                        : Stream.empty())
        .flatMap(id -> Stream.ofNullable(directory().user(id)))
        .map(this::copyOf)
        .toList();
  }

  /**
   * Every user, once, after an upgrade or a restore. Other partitions than the directory's have
   * none.
   */
  public List<UserCopied> takeUnsent() {
    List<UserRegistered> users = new ArrayList<>();
    if (entries.get(ALL_SENT) == null) {
      entries.scan(
          Space.USER.key(Reserved.DIRECTORY),
          (key, value) -> users.add(codec.decode(value, UserRegistered.class)));
    }
    if (!users.isEmpty()) {
      entries.put(ALL_SENT, new byte[] {1});
    }
    return users.stream().map(this::copyOf).toList();
  }

  public void keep(UserCopied copy) {
    entries.put(Space.PERSON.key(Reserved.DIRECTORY, copy.getUserId()), codec.encode(copy));
  }

  private UserCopied copyOf(UserRegistered user) {
    byte[] time = entries.get(Space.DISABLED_AT.key(Reserved.DIRECTORY, user.getUserId()));
    return new UserCopied(
        user.getUserId(),
        user.getEmail(),
        directory().isDisabled(user.getUserId()),
        time == null ? null : Compact.read(time, in -> Instant.ofEpochMilli(in.readLong())));
  }

  private VaultState directory() {
    return new VaultState(Reserved.DIRECTORY, entries, codec);
  }
}

package dev.skillstream.topology;

import dev.skillstream.command.Command;
import dev.skillstream.command.UserCopied;
import dev.skillstream.event.Event;
import dev.skillstream.state.UserCopies;
import dev.skillstream.wire.Reserved;
import java.util.List;

/**
 * Carries {@link UserCopies} from the directory to every partition, on the commands topic. A copy
 * is sent in the transaction that changes its user, so it arrives before any command that was sent
 * in the knowledge of that change.
 */
record UserBroadcast(UserCopies copies, List<String> partitions, Output output) {
  private static final int PER_COMMAND = 500;

  void after(Event event) {
    if (event.getVaultId().equals(Reserved.DIRECTORY)) {
      send(copies.changedBy(event));
    }
  }

  void sendUnsent() {
    send(copies.takeUnsent());
  }

  /** Whether the command was one of these. It gets no outcome, since nobody waits for one. */
  boolean receive(Command command) {
    boolean ours =
        Reserved.DIRECTORY.equals(command.getForwardedFrom())
            && !command.getChanges().isEmpty()
            && command.getChanges().stream().allMatch(UserCopied.class::isInstance);
    if (ours) {
      command.getChanges().forEach(copy -> copies.keep((UserCopied) copy));
    }
    return ours;
  }

  private void send(List<UserCopied> users) {
    for (int from = 0; from < users.size(); from += PER_COMMAND) {
      List<Object> some =
          List.copyOf(users.subList(from, Math.min(users.size(), from + PER_COMMAND)));
      partitions.forEach(
          vaultId ->
              output.forward(
                  vaultId,
                  new Command(
                      "users",
                      vaultId,
                      Reserved.SYSTEM_ACTOR,
                      some,
                      false,
                      false,
                      null,
                      Reserved.DIRECTORY)));
    }
  }
}

package dev.skillstream.vault;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Caller;
import dev.skillstream.command.InvitationAnswered;
import dev.skillstream.command.InvitationRevoked;
import dev.skillstream.command.MemberInvited;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Invitation;
import dev.skillstream.message.User;
import dev.skillstream.read.Reads;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Invitations by email address. No mail is sent: the invitee signs in and finds theirs. */
public record Invitations(Reads reads, Commands commands, Vaults vaults) {
  public Invitation invite(Intent intent, String vaultId, String email, Role role) {

    return run(intent, vaultId, new MemberInvited(email, role));
  }

  public List<Invitation> in(Caller caller, String vaultId) {
    vaults.requireManager(caller, vaultId);
    return inTime(reads.read(caller, reading -> reading.tables().teams().pendingIn(vaultId)));
  }

  /** Those that the caller can accept. */
  public List<Invitation> mine(Caller caller) {
    return inTime(mineOrOverdue(caller));
  }

  private static List<Invitation> inTime(List<Invitation> invitations) {
    return invitations.stream().filter(invitation -> !invitation.overdueAt(Instant.now())).toList();
  }

  /** Better Skills also lists those that have expired. */
  public List<Invitation> mineOrOverdue(Caller caller) {
    return caller.vaultLimited()
        ? List.of()
        : reads.read(caller, reading -> reading.tables().teams().pendingFor(caller.user().email()));
  }

  public Invitation answer(Intent intent, String id, boolean accept) {
    return run(
        intent,
        Reserved.DIRECTORY,
        new InvitationAnswered(get(intent.caller(), id).vaultId(), id, accept));
  }

  public void revoke(Intent intent, String vaultId, String id) {
    run(intent, vaultId, new InvitationRevoked(id));
  }

  private Invitation run(Intent intent, String vaultId, Object change) {
    return get(intent.caller(), commands.run(intent, vaultId, change).getIds().get(0));
  }

  private Invitation get(Caller caller, String id) {
    return reads
        .read(
            caller,
            reading -> Optional.ofNullable(reading.tables().teams().invitation(Ids.normal(id))))
        .orElseThrow(() -> Failure.notFound("Invitation"));
  }

  /** Who sent one that the caller was given. */
  public User senderOf(Caller caller, Invitation invitation) {
    return reads.read(
        caller,
        reading -> requireNonNull(reading.tables().access().user(invitation.invitedByUserId())));
  }

  /** Whether a user has the address of one that the caller was given. */
  public boolean hasAddressee(Caller caller, Invitation invitation) {
    return reads.read(
        caller, reading -> reading.tables().access().user(invitation.email()) != null);
  }
}

package dev.skillstream.upgrade;

import dev.skillstream.command.InvitationRevoked;
import dev.skillstream.command.TokenRevoked;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.query.TeamQueries;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Commands;

/**
 * Ends the access that version 0.2.0 should have ended. Several processes may do so at once; the
 * later one's commands are rejected.
 */
public record AccessRepair(Commands commands, Database database) {
  /** Revokes the tokens that an administrator had issued before being disabled. */
  public void revokeTokensOfDisabledIssuers() {
    commands.runAsSystem(
        database.read(sql -> new AccessQueries(sql).tokenIdsOfDisabledIssuers()),
        id -> Reserved.DIRECTORY,
        TokenRevoked::new);
  }

  /** Revokes the invitations that have outlived their reason. */
  public void revokeLapsedInvitations() {
    commands.runAsSystem(
        database.read(sql -> new TeamQueries(sql).lapsed()),
        invitation -> invitation.vaultId(),
        invitation -> new InvitationRevoked(invitation.id()));
  }
}

package dev.skillstream.account;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.IdentityClaimed;
import dev.skillstream.command.UserCreated;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Invitation;
import dev.skillstream.message.User;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.query.TeamQueries;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.time.Instant;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds, or makes, the user for someone whom an OpenID Connect provider has vouched for.
 *
 * @param admittance who may join without an invitation
 * @param anyInvitation whether an invitation lets someone join even if no administrator sent it
 */
public record Identities(
    Commands commands,
    Callers callers,
    Database database,
    Admittance admittance,
    boolean anyInvitation) {
  public Caller signIn(Admittance.Person person) {
    callers.gate().admit();
    User user = lookUp(access -> access.userOfIdentity(person.issuer(), person.subject()));
    Caller caller = callers.ofUser(user == null ? link(person) : user.id());
    if (caller == null) {
      throw Admittance.refusal(
          person, "its user is disabled", "This account has been disabled; ask an administrator");
    }
    return caller;
  }

  private String link(Admittance.Person person) {
    String issuer = person.issuer();
    String subject = person.subject();
    String email = admittance.addressOf(person);
    User existing = lookUp(access -> access.user(email));
    Caller system = callers.system();
    CommandBuilder command = Intent.of(system).command(Reserved.DIRECTORY);
    if (existing == null) {
      requireWelcome(email, person);
      command.add(new UserCreated(freeName(email), email, false));
    }
    try {
      return commands
          .run(
              system,
              command.add(
                  new IdentityClaimed(existing == null ? null : existing.id(), issuer, subject)))
          .getIds()
          .get(0);
    } catch (Failure failure) {
      User meanwhile = lookUp(access -> access.userOfIdentity(issuer, subject));
      if (meanwhile == null) {
        throw failure.kind() == Failure.Kind.CONFLICT
            ? Admittance.refusal(
                person,
                "the user with its address is linked to another subject",
                failure.getMessage()
                    + "; sign in with the account that you used first, or with a token")
            : failure;
      }
      return meanwhile.id();
    }
  }

  private void requireWelcome(String email, Admittance.Person person) {
    boolean welcome =
        admittance.admits(person)
            || database.read(sql -> new TeamQueries(sql).pendingFor(email)).stream()
                .anyMatch(
                    invitation ->
                        !invitation.overdueAt(Instant.now())
                            && (anyInvitation || isAdministrator(invitation.invitedByUserId())));
    if (!welcome) {
      throw Admittance.refusal(
          person,
          "it matches no --oidc-domain, --oidc-claim or invitation; a provider may send groups only"
              + " for an --oidc-scope",
          email
              + " has no account here; ask "
              + (anyInvitation ? "a vault's admin" : "an administrator")
              + " for an invitation");
    }
  }

  /** Whether an invitation lets a newcomer sign in, whatever else the provider says of them. */
  public boolean welcomes(Invitation invitation) {
    String email = invitation.email();
    return anyInvitation
        || isAdministrator(invitation.invitedByUserId())
        || admittance.domains().contains(email.substring(email.lastIndexOf('@') + 1));
  }

  private boolean isAdministrator(String userId) {
    User user = lookUp(access -> access.user(userId));
    return user != null && user.admin();
  }

  private String freeName(String email) {
    String local = email.substring(0, Math.min(40, email.indexOf('@')));
    String stem =
        local.isBlank() || Ids.isUuid(local) || local.equals(Reserved.SYSTEM_ACTOR)
            ? "user"
            : local;
    return Stream.iterate(1, n -> n + 1)
        .map(n -> n == 1 ? stem : stem + "-" + n)
        .filter(name -> lookUp(access -> access.user(name)) == null)
        .findFirst()
        .orElseThrow();
  }

  private @Nullable User lookUp(Function<AccessQueries, @Nullable User> query) {
    return database.<@Nullable User>read(sql -> query.apply(new AccessQueries(sql)));
  }
}

package dev.skillstream.account;

import dev.skillstream.api.Caller;
import dev.skillstream.api.Intent;
import dev.skillstream.api.Store;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.IdentityClaimed;
import dev.skillstream.command.UserCreated;
import dev.skillstream.message.Failure;
import dev.skillstream.message.User;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.query.TeamQueries;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds, or makes, the user for someone whom an OpenID Connect provider has vouched for.
 *
 * @param domains whose verified addresses may join without an invitation
 * @param claims values of which any one lets someone join, by claim
 * @param anyInvitation whether an invitation lets someone join even if no administrator sent it
 */
public record Identities(
    Store store, Set<String> domains, Map<String, String> claims, boolean anyInvitation) {
  public Caller signIn(String issuer, String subject, Map<String, Object> told) {
    User user = lookUp(access -> access.userOfIdentity(issuer, subject));
    Caller caller = store.callers().ofUser(user == null ? link(issuer, subject, told) : user.id());
    if (caller == null) {
      throw new Failure(
          Failure.Kind.FORBIDDEN, "This account has been disabled; ask an administrator");
    }
    return caller;
  }

  private String link(String issuer, String subject, Map<String, Object> told) {
    if (!(told.get("email") instanceof String given)
        || !given.contains("@")
        || !String.valueOf(told.get("email_verified")).equals("true")) {
      throw new Failure(
          Failure.Kind.FORBIDDEN,
          "The provider gave no verified email address for you; verify it there, and sign in"
              + " again");
    }
    String email = given.toLowerCase(Locale.ROOT);
    User existing = lookUp(access -> access.user(email));
    Caller system = store.callers().system();
    CommandBuilder command = Intent.of(system).command(Reserved.DIRECTORY);
    if (existing == null) {
      requireWelcome(email, told);
      command.add(new UserCreated(freeName(email), email, false));
    }
    try {
      return store
          .commands()
          .run(
              system,
              command.add(
                  new IdentityClaimed(existing == null ? null : existing.id(), issuer, subject)))
          .getIds()
          .get(0);
    } catch (Failure failure) {
      User meanwhile = lookUp(access -> access.userOfIdentity(issuer, subject));
      if (meanwhile == null) {
        throw failure;
      }
      return meanwhile.id();
    }
  }

  private void requireWelcome(String email, Map<String, Object> told) {
    boolean welcome =
        domains.contains(email.substring(email.lastIndexOf('@') + 1))
            || claims.entrySet().stream()
                .anyMatch(
                    claim ->
                        told.get(claim.getKey()) instanceof List<?> values
                            ? values.contains(claim.getValue())
                            : told.containsKey(claim.getKey())
                                && claim
                                    .getValue()
                                    .equals(String.valueOf(told.get(claim.getKey()))))
            || store.database().read(sql -> new TeamQueries(sql).pendingFor(email)).stream()
                .anyMatch(
                    invitation ->
                        !invitation.overdueAt(Instant.now())
                            && (anyInvitation || isAdministrator(invitation.invitedByUserId())));
    if (!welcome) {
      throw new Failure(
          Failure.Kind.FORBIDDEN,
          email
              + " has no account here; ask "
              + (anyInvitation ? "a vault's admin" : "an administrator")
              + " for an invitation");
    }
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
    return store.database().<@Nullable User>read(sql -> query.apply(new AccessQueries(sql)));
  }
}

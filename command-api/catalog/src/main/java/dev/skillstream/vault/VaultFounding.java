package dev.skillstream.vault;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.frontmatter.SkillNames;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Membership;
import dev.skillstream.message.User;
import dev.skillstream.read.Reads;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Words;
import dev.skillstream.write.Intent;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes a team vault for someone else, as an administrator. */
public record VaultFounding(Reads reads, Callers callers, Invitations invitations, Vaults vaults) {
  /** All that a vault's log holds while {@link #createFor} has not finished. */
  private static final Set<String> FOUNDING_STEPS = Set.of("added", "made admin", "made owner");

  /** A vault that was made for someone else, who has an invitation to it unless they are a user. */
  public record Founded(String id, String slug, @Nullable String invitationId) {}

  /**
   * The administrator who makes it owns it until it is taken, so a lapsed invitation orphans
   * nothing. It takes up to four commands; a call that failed between them can be repeated.
   */
  public Founded createFor(
      Caller admin, String slugOrName, String name, @Nullable String color, String email) {
    String slug = SkillNames.plain(slugOrName);
    if (!email.matches("[^@\\s]++@[^@\\s]++")) {
      throw Failure.invalid("defaultAdminEmail", "defaultAdminEmail is not an email address");
    }
    User owner =
        reads.<@Nullable User>read(admin, reading -> reading.tables().access().user(email));
    if (owner != null && owner.disabled()) {
      // The decider would refuse only the last step, when the vault has been made.
      throw Failure.invalid("defaultAdminEmail", "defaultAdminEmail belongs to a disabled user");
    }
    // Under this key a repeat gets the first call's vault, and never one that just has the slug.
    // A vault for oneself takes one command, so there is nothing to go on with.
    String key =
        email.equals(admin.user().email())
            ? null
            : "found-" + Ids.derive(slug, name, String.valueOf(color), email);
    String id = vaults.create(new Intent(admin, key, null, false, null), slug, name, color);
    Intent intent = Intent.of(requireNonNull(callers.ofUser(admin.id())));
    Membership own = intent.caller().vaults().get(id);
    if (own == null
        || !reads
            .read(
                admin,
                reading -> reading.tables().teams().accessChanges(id, null, Long.MAX_VALUE, -1, 10))
            .stream()
            .allMatch(
                change ->
                    change.actor().equals(admin.id())
                        && FOUNDING_STEPS.contains(change.action()))) {
      throw Failure.at(Failure.Kind.CONFLICT, "slug", "slug \"" + slug + "\" is taken", null);
    }
    if (owner == null) {
      return new Founded(id, slug, invitations.invite(intent, id, email, Role.OWNER).id());
    } else if (!owner.id().equals(admin.id())) {
      if (own.role().equals(Words.of(Role.OWNER))) {
        vaults.setMember(intent, id, owner.id(), Role.ADMIN);
        vaults.handOver(intent, id, owner.id());
      }
      vaults.removeMember(intent, id, admin.id());
    }
    return new Founded(id, slug, null);
  }
}

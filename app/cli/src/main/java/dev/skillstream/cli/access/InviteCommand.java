package dev.skillstream.cli.access;

import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.Invitation;
import dev.skillstream.message.VaultMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Stop;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Invitations to team vaults. */
@Command(
    name = "invite",
    description = "Invite someone to a vault by email, or answer an invitation.",
    mixinStandardHelpOptions = true,
    footer = {
      "  skillstream invite create acme reviewer@example.com --role admin",
      "  skillstream invite accept acme"
    })
public final class InviteCommand {
  private InviteCommand() {}

  @Command(name = "create", description = "Invite an address for 14 days. No mail is sent.")
  static void create(
      @Parameters(paramLabel = "VAULT") String vault,
      @Parameters(paramLabel = "EMAIL") String email,
      @Option(
              names = "--role",
              paramLabel = "ROLE",
              defaultValue = "member",
              description = "member (reads) or admin (writes).")
          String role,
      @Mixin Session session)
      throws IOException {
    Invitation invitation =
        session
            .api()
            .post(
                Address.of("vaults", vault, "invitations"),
                new VaultMessages.NewInvitation(email, VaultCommand.roleOf(role)),
                Invitation.class);
    session.show(
        invitation,
        "invited "
            + invitation.email()
            + " to "
            + vault
            + "; they find it in the console, or with `skillstream invite list`");
  }

  @Command(
      name = "list",
      description = "List your pending invitations, or those that a vault has sent.")
  static void list(
      @Option(names = "--vault", paramLabel = "VAULT", description = "Those of this vault.")
          @Nullable String vault,
      @Mixin Session session)
      throws IOException {
    session.showAll(
        pending(session, vault),
        "No pending invitations.",
        one ->
            List.of(
                one.id(),
                one.vaultSlug(),
                one.email(),
                one.role(),
                "until " + Phrases.local(one.expiresAt())));
  }

  @Command(name = "accept", description = "Join a vault that has invited you.")
  static void accept(
      @Parameters(paramLabel = "VAULT", description = "Its slug, or the invitation's id.")
          String which,
      @Mixin Session session)
      throws IOException {
    answer(session, which, true);
  }

  @Command(name = "decline", description = "Turn an invitation down.")
  static void decline(
      @Parameters(paramLabel = "VAULT", description = "Its slug, or the invitation's id.")
          String which,
      @Mixin Session session)
      throws IOException {
    answer(session, which, false);
  }

  @Command(name = "revoke", description = "Take an invitation back.")
  static void revoke(
      @Parameters(paramLabel = "VAULT") String vault,
      @Parameters(paramLabel = "EMAIL", description = "Or the invitation's id.") String which,
      @Mixin Session session)
      throws IOException {
    session
        .api()
        .send(
            "DELETE",
            Address.of(
                "vaults",
                vault,
                "invitations",
                idOf(pending(session, vault), which, Invitation::email)),
            null);
    session.show(Map.of(), "revoked the invitation of " + which);
  }

  private static void answer(Session session, String which, boolean accept) throws IOException {
    Invitation answered =
        session
            .api()
            .post(
                Address.of(
                    "invitations", idOf(pending(session, null), which, Invitation::vaultSlug)),
                new VaultMessages.Answer(accept),
                Invitation.class);
    session.show(answered, answered.status() + " the invitation to " + answered.vaultSlug());
  }

  private static List<Invitation> pending(Session session, @Nullable String vault)
      throws IOException {
    return session
        .api()
        .items(
            vault == null ? Address.of("invitations") : Address.of("vaults", vault, "invitations"),
            Invitation.class);
  }

  private static String idOf(
      List<Invitation> pending, String which, Function<Invitation, String> name) {
    return pending.stream()
        .filter(one -> which.equalsIgnoreCase(name.apply(one)) || which.equalsIgnoreCase(one.id()))
        .map(Invitation::id)
        .findAny()
        .orElseThrow(
            () ->
                new Stop(
                    "no invitation is pending for " + which + "; see `skillstream invite list`"));
  }
}

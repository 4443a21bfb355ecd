package dev.skillstream.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Trees;
import dev.skillstream.terminal.Stop;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands about vaults, users and tokens. */
final class AccessCommands {
  private AccessCommands() {}

  /** Team vaults and their members. */
  @Command(
      name = "vault",
      description = "Create a team vault, manage its members, or leave it out of sync.",
      mixinStandardHelpOptions = true,
      footer = {
        "  skillstream vault create acme --name \"Acme\"",
        "  skillstream vault add-member acme reviewer --role admin"
      })
  static final class Vault {
    private Vault() {}

    @Command(name = "create", description = "Create a team vault that you own.")
    static void create(
        @Parameters(paramLabel = "SLUG") String slug,
        @Option(names = "--name", paramLabel = "NAME", description = "Default: the slug.")
            @Nullable String name,
        @Mixin Session session)
        throws IOException {
      JsonNode vault =
          session.api().post(Address.of("vaults"), Trees.of("slug", slug, "name", name));
      session.show(vault, "created vault " + slug + " (id " + vault.path("id").asText() + ")");
    }

    @Command(
        name = "add-member",
        aliases = "set-role",
        description = "Add a user to a vault, or change their role.")
    static void addMember(
        @Parameters(paramLabel = "SLUG") String vault,
        @Parameters(paramLabel = "NAME") String user,
        @Option(
                names = "--role",
                paramLabel = "ROLE",
                defaultValue = "member",
                description = "member (reads) or admin (writes).")
            String role,
        @Mixin Session session)
        throws IOException {
      if (!role.matches("member|admin")) {
        throw Stop.usage("--role must be member or admin");
      }
      session.show(
          session
              .api()
              .send(
                  "PUT",
                  Address.of("vaults", vault, "members", user),
                  Trees.of("role", role),
                  Map.of()),
          user + " is now " + role + " of " + vault);
    }

    @Command(name = "remove-member", description = "Remove a user from a vault.")
    static void removeMember(
        @Parameters(paramLabel = "SLUG") String vault,
        @Parameters(paramLabel = "NAME") String user,
        @Mixin Session session)
        throws IOException {
      session.show(
          session.api().delete(Address.of("vaults", vault, "members", user)),
          "removed " + user + " from " + vault);
    }

    @Command(name = "members", description = "List a vault's members.")
    static void members(@Parameters(paramLabel = "SLUG") String vault, @Mixin Session session)
        throws IOException {
      session.showAll(
          Session.items(session.api().get(Address.of("vaults", vault, "members"))),
          "",
          member -> Session.cells(member, "/name", "/email", "/role"));
    }

    @Command(name = "enable", description = "Include a vault when you sync.")
    static void enable(@Parameters(paramLabel = "SLUG") String vault, @Mixin Session session)
        throws IOException {
      setEnabled(session, vault, true);
    }

    @Command(name = "disable", description = "Leave a vault out when you sync.")
    static void disable(@Parameters(paramLabel = "SLUG") String vault, @Mixin Session session)
        throws IOException {
      setEnabled(session, vault, false);
    }

    private static void setEnabled(Session session, String vault, boolean enabled)
        throws IOException {
      ObjectNode patch = Trees.object().put("isEnabled", enabled);
      session.api().send("PATCH", Address.of("vaults", vault), patch, Map.of());
      session.show(patch, (enabled ? "enabled " : "disabled ") + vault);
    }
  }

  /** Users. */
  @Command(
      name = "user",
      description = "Add or list users (admin).",
      mixinStandardHelpOptions = true,
      footer = {"  skillstream user add reviewer --email reviewer@example.com"})
  static final class User {
    private User() {}

    @Command(name = "add", description = "Add a user, and print their first token.")
    static void add(
        @Parameters(paramLabel = "NAME") String name,
        @Option(
                names = "--email",
                required = true,
                paramLabel = "ADDRESS",
                description = "Their email address.")
            String email,
        @Option(names = "--admin", description = "Make them an administrator.") boolean admin,
        @Mixin Session session)
        throws IOException {
      showIssued(
          session,
          "user " + name,
          session
              .api()
              .post(
                  Address.of("users"), Trees.of("name", name, "email", email).put("admin", admin)));
    }

    @Command(name = "list", description = "List all users.")
    static void list(@Mixin Session session) throws IOException {
      session.showAll(
          session.api().all(Address.of("users")),
          "",
          user -> Session.cells(user, "/name", "/email", "/id"));
    }
  }

  /** Bearer tokens. */
  @Command(
      name = "token",
      description = "Issue, list or revoke tokens.",
      mixinStandardHelpOptions = true,
      footer = {"  skillstream token create --label ci", "  skillstream token revoke TOKEN-ID"})
  static final class Token {
    private static final String USER = "Another user's (admin).";

    private Token() {}

    @Command(name = "create", description = "Issue a token, and print it.")
    static void create(
        @Option(names = "--label", paramLabel = "TEXT", description = "What it is for.")
            @Nullable String label,
        @Option(
                names = "--expires",
                paramLabel = "TIME",
                description = "A date or an ISO time. Default: never.")
            @Nullable String expires,
        @Option(names = "--user", paramLabel = "NAME", description = USER) @Nullable String user,
        @Mixin Session session)
        throws IOException {
      Instant expiry = session.time("--expires", expires);
      if (expiry != null && expiry.isBefore(Instant.now())) {
        throw Stop.usage("--expires lies in the past");
      }
      showIssued(
          session,
          "token",
          session
              .api()
              .post(
                  Address.of("tokens"),
                  Trees.of(
                      "label", label, "user", user, "expiresAt", Objects.toString(expiry, null))));
    }

    @Command(name = "list", description = "List tokens, without their secrets.")
    static void list(
        @Option(names = "--user", paramLabel = "NAME", description = USER) @Nullable String user,
        @Mixin Session session)
        throws IOException {
      session.showAll(
          Session.items(session.api().get(Address.of("tokens").with("user", user))),
          "No tokens.",
          token -> Session.cells(token, "/id", "/createdAt", "/label", "/expiresAt"));
    }

    @Command(name = "revoke", description = "Revoke a token. It stops working at once.")
    static void revoke(@Parameters(paramLabel = "ID") String id, @Mixin Session session)
        throws IOException {
      session.show(session.api().delete(Address.of("tokens", id)), "revoked token " + id);
    }
  }

  private static void showIssued(Session session, String what, JsonNode issued) {
    session.show(
        issued,
        () -> {
          session.terminal.note(
              "Created "
                  + what
                  + " with id "
                  + issued.path("id").asText()
                  + ". The token is shown only this once:");
          session.terminal.say(issued.path("token").asText());
        });
  }
}

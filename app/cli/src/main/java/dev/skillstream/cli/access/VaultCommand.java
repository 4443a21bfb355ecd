package dev.skillstream.cli.access;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.BrokenReferences;
import dev.skillstream.message.Impact;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.LinkReport;
import dev.skillstream.message.Member;
import dev.skillstream.message.User;
import dev.skillstream.message.VaultMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import dev.skillstream.transfer.Breakage;
import dev.skillstream.wire.VaultSetting;
import dev.skillstream.wire.Words;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Team vaults and their members. */
@Command(
    name = "vault",
    description = "Create a team vault, manage its members, or build on another.",
    mixinStandardHelpOptions = true,
    footer = {
      "  skillstream vault create acme --name \"Acme\"",
      "  skillstream vault add-member acme reviewer --role admin"
    })
public final class VaultCommand {
  private VaultCommand() {}

  @Command(name = "create", description = "Create a team vault that you own.")
  static void create(
      @Parameters(paramLabel = "SLUG") String slug,
      @Option(names = "--name", paramLabel = "NAME", description = "Default: the slug.")
          @Nullable String name,
      @Mixin Session session)
      throws IOException {
    LinkMessages.Created vault =
        session
            .api()
            .post(
                Address.of("vaults"),
                new VaultMessages.NewVault(slug, name, null),
                LinkMessages.Created.class);
    session.show(vault, "created vault " + slug + " (id " + vault.id() + ")");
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
    Member member =
        session
            .api()
            .send(
                "PUT",
                Address.of("vaults", vault, "members", user),
                new VaultMessages.MemberRole(roleOf(role)),
                Map.of(),
                Member.class);
    session.show(member, user + " is now " + role + " of " + vault);
    if (!member.isEnabled()) {
      session.terminal.note(
          "Its skills reach their agents once they run `skillstream vault enable " + vault + "`.");
    }
  }

  static dev.skillstream.value.Role roleOf(String role) {
    if (!role.matches("member|admin")) {
      throw Stop.usage("--role must be member or admin");
    }
    return Words.symbol(dev.skillstream.value.Role.class, role);
  }

  @Command(name = "leave", description = "Leave a vault. Its owner must hand it over first.")
  static void leave(@Parameters(paramLabel = "SLUG") String vault, @Mixin Session session)
      throws IOException {
    session
        .api()
        .send(
            "DELETE",
            Address.of(
                "vaults", vault, "members", session.api().get(Address.of("me"), User.class).id()),
            null);
    session.show(Map.of(), "left " + vault);
  }

  @Command(
      name = "hand-over",
      description =
          "Make a member the owner. You stay as an admin. An administrator may give a vault whose"
              + " owner is disabled to any user.")
  static void handOver(
      @Parameters(paramLabel = "SLUG") String vault,
      @Parameters(paramLabel = "NAME") String user,
      @Mixin Session session)
      throws IOException {
    session
        .api()
        .send("PUT", Address.of("vaults", vault, "owner"), new VaultMessages.NewOwner(user));
    session.show(Map.of(), user + " now owns " + vault);
  }

  @Command(name = "remove-member", description = "Remove a user from a vault.")
  static void removeMember(
      @Parameters(paramLabel = "SLUG") String vault,
      @Parameters(paramLabel = "NAME") String user,
      @Mixin Session session)
      throws IOException {
    session.api().send("DELETE", Address.of("vaults", vault, "members", user), null);
    session.show(Map.of(), "removed " + user + " from " + vault);
  }

  @Command(name = "set", description = "Change a setting of a vault that you own.")
  static void set(
      @Parameters(paramLabel = "SLUG") String vault,
      @Option(
              names = "--secrets",
              paramLabel = "MODE",
              description = "warn or refuse, when a write brings a secret or hidden text.")
          @Nullable String secrets,
      @Option(
              names = "--review",
              paramLabel = "MODE",
              description =
                  "optional, or required: every change is then a proposal that someone else"
                      + " approves.")
          @Nullable String review,
      @Mixin Session session)
      throws IOException {
    new SettingChoices()
        .with(VaultSetting.SECRETS, secrets)
        .with(VaultSetting.REVIEW, review)
        .applyTo(vault, session);
  }

  @Command(name = "members", description = "List a vault's members.")
  static void members(@Parameters(paramLabel = "SLUG") String vault, @Mixin Session session)
      throws IOException {
    session.showAll(
        session.api().items(Address.of("vaults", vault, "members"), Member.class),
        "",
        member -> List.of(member.name(), member.email(), member.role()));
  }

  @Command(name = "use", description = "Let names that VAULT lacks mean the skills of OTHER.")
  static void use(
      @Parameters(paramLabel = "VAULT") String vault,
      @Parameters(paramLabel = "OTHER") String other,
      @Mixin Session session)
      throws IOException {
    session.api().send("PUT", Address.of("vaults", vault, "uses", other), null);
    session.show(
        Map.of(),
        vault
            + " now uses "
            + other
            + ", whose managers can see that, and how many references it has");
  }

  @Command(
      name = "unuse",
      description = "End VAULT's use of OTHER. The names that led there break.")
  static void unuse(
      @Parameters(paramLabel = "VAULT") String vault,
      @Parameters(paramLabel = "OTHER") String other,
      @Mixin Session session)
      throws IOException {
    session.api().send("DELETE", Address.of("vaults", vault, "uses", other), null);
    List<BrokenReferences> broken =
        session
            .api()
            .get(Address.of("vaults", vault, "report"), LinkReport.class)
            .brokenReferences()
            .stream()
            .filter(group -> group.cause().equals("use_ended"))
            .toList();
    session.show(
        Map.of("broken", broken),
        () -> {
          session.terminal.say(vault + " no longer uses " + other);
          Breakage.ofBroken(
                  new Impact(List.of(), broken, Impact.Unseen.NONE, Impact.Unseen.NONE, true))
              .forEach(session.terminal::say);
        });
  }

  @Command(
      name = "uses",
      description = "List the vaults that VAULT uses, in order, and those that use it.")
  static void uses(@Parameters(paramLabel = "VAULT") String vault, @Mixin Session session)
      throws IOException {
    record Both(List<VaultMessages.Used> uses, List<VaultMessages.Using> usedBy) {}
    Both both =
        new Both(
            session.api().items(Address.of("vaults", vault, "uses"), VaultMessages.Used.class),
            session.api().items(Address.of("vaults", vault, "used-by"), VaultMessages.Using.class));
    List<List<String>> rows =
        Stream.concat(
                both.uses.stream()
                    .map(
                        used ->
                            List.of(
                                "uses",
                                requireNonNullElse(used.slug(), used.id()),
                                used.slug() == null ? "which you cannot read" : "")),
                both.usedBy.stream()
                    .map(
                        user ->
                            List.of(
                                "used by",
                                user.label(),
                                Wording.count(user.references(), "reference"))))
            .toList();
    session.show(
        both,
        () -> {
          session.terminal.table(rows);
          if (rows.isEmpty()) {
            session.terminal.note(vault + " uses no vault, and none that you can see uses it.");
          }
        });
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
    VaultMessages.VaultPatch patch = new VaultMessages.VaultPatch(enabled, null);
    session.api().send("PATCH", Address.of("vaults", vault), patch);
    session.show(Map.of("isEnabled", enabled), (enabled ? "enabled " : "disabled ") + vault);
  }
}

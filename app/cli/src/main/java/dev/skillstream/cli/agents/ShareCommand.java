package dev.skillstream.cli.agents;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.Share;
import dev.skillstream.message.ShareMessages;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Stop;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Read-only links. */
@Command(
    name = "share",
    description = "Make, list or revoke links that need no sign-in.",
    mixinStandardHelpOptions = true,
    footer = {
      "  skillstream share create code-review --expires 30d",
      "  skillstream share create --vault acme --live"
    })
public final class ShareCommand {
  private ShareCommand() {}

  @Command(
      name = "create",
      description = "Print a link to a skill and what it needs, or to a vault.")
  static void create(
      @Parameters(paramLabel = "SKILL", arity = "0..1") @Nullable String skill,
      @Option(
              names = "--vault",
              paramLabel = "VAULT",
              description = "The skill's vault; without a SKILL, all of it.")
          @Nullable String vault,
      @Option(names = "--live", description = "Follow changes. Default: frozen as it is now.")
          boolean live,
      @Option(names = "--expires", paramLabel = "TIME", description = Help.EXPIRES)
          @Nullable String expires,
      @Mixin Session session)
      throws IOException {
    if (skill == null && vault == null) {
      throw Stop.usage("give a SKILL, or --vault to share all of one");
    }
    String id =
        skill == null
            ? null
            : session
                .api()
                .get(
                    Address.skill(skill, vault).with(SkillMessages.GetQuery.OUTLINE),
                    SkillView.class)
                .id();
    ShareMessages.Link link =
        session
            .api()
            .post(
                Address.of("shares"),
                new ShareMessages.NewShare(id, vault, live, session.expiry(expires)),
                ShareMessages.Link.class);
    session.show(
        link,
        () -> {
          session.terminal.note(
              "Created share "
                  + link.id()
                  + ". Anyone can open this link, or `npx skills add` it. It is shown only this"
                  + " once:");
          session.terminal.say(link.url());
        });
  }

  @Command(
      name = "list",
      description = "List the links that you made or manage, without their secrets.")
  static void list(
      @Option(names = "--vault", paramLabel = "VAULT", description = Help.ONE_VAULT)
          @Nullable String vault,
      @Mixin Session session)
      throws IOException {
    session.showAll(
        session
            .api()
            .items(Address.of("shares").with(new ShareMessages.InVault(vault)), Share.class),
        "No share links.",
        share ->
            List.of(
                share.id(),
                share.lent().isEmpty()
                    ? requireNonNullElse(share.slug(), "(whole vault)")
                    : String.join(", ", share.lent()) + " (in another vault's link)",
                share.live() ? "live" : "frozen",
                share.makerName(),
                Phrases.local(share.createdAt()),
                share.expiresAt() == null ? "" : "until " + Phrases.local(share.expiresAt())));
  }

  @Command(
      name = "revoke",
      description = "End a link at once, or take your skills out of another vault's link.")
  static void revoke(
      @Parameters(paramLabel = "ID") String id,
      @Option(
              names = "--skill",
              paramLabel = "SKILL",
              description = "Only take this skill out of it, for good.")
          @Nullable String skill,
      @Mixin Session session)
      throws IOException {
    boolean foreign =
        skill == null
            && session.api().items(Address.of("shares"), Share.class).stream()
                .anyMatch(share -> share.id().equalsIgnoreCase(id) && !share.lent().isEmpty());
    String skillId =
        skill == null
            ? null
            : session
                .api()
                .get(
                    Address.skill(skill, null).with(SkillMessages.GetQuery.OUTLINE),
                    SkillView.class)
                .id();
    session
        .api()
        .send(
            "DELETE",
            Address.of("shares", id).with(new ShareMessages.OnlySkill(skillId, null)),
            null);
    session.show(
        Map.of(),
        skill != null || foreign
            ? "took " + requireNonNullElse(skill, "your vaults' skills") + " out of share " + id
            : "revoked share " + id);
  }
}

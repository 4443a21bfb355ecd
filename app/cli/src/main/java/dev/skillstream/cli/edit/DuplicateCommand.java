package dev.skillstream.cli.edit;

import dev.skillstream.cli.shared.WritingSession;
import dev.skillstream.cli.shared.Written;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class DuplicateCommand {
  private DuplicateCommand() {}

  @Command(
      name = "duplicate",
      description = "Copy a skill with its files, under new ids.",
      footer = {
        "  skillstream duplicate review --slug review-v2",
        "  skillstream duplicate personal/review --vault acme"
      })
  static void run(
      @Parameters(paramLabel = "SKILL") String skill,
      @Option(names = "--slug", paramLabel = "SLUG", description = "Default: its slug with -copy.")
          @Nullable String slug,
      @Option(names = "--name", paramLabel = "NAME", description = "Default: the same name.")
          @Nullable String name,
      @Option(names = "--vault", paramLabel = "VAULT", description = "The vault to copy into.")
          @Nullable String vault,
      @Mixin WritingSession session)
      throws IOException {
    Address original =
        Address.of(
            "skills",
            session
                .api()
                .get(
                    Address.skill(skill, null).with(SkillMessages.GetQuery.OUTLINE),
                    SkillView.class)
                .id());
    SkillView copy =
        session
            .api()
            .post(
                original.then("duplicate"),
                new SkillMessages.Copy(slug, name, vault),
                SkillView.class);
    Written.show(session, "created", copy);
    for (LinkView link : session.api().all(original.then("links"), LinkView.class)) {
      if (link.origin().equals(Reserved.MANUAL_ORIGIN)
          && !link.target().skillId().equals(link.source().skillId())
          && !link.target().vaultId().equals(copy.item().vault().id())) {
        session.terminal.remark(
            "note",
            "the "
                + link.kind()
                + " link to "
                + link.target().address()
                + " crosses vaults and was not copied; add it with `skillstream link add`");
      }
    }
  }
}

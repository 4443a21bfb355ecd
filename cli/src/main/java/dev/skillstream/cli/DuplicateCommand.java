package dev.skillstream.cli;

import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

final class DuplicateCommand {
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
      @Mixin Session session)
      throws IOException {
    Written.show(
        session,
        "created",
        session
            .api()
            .post(
                Address.skill(skill, null).then("duplicate"),
                new SkillMessages.Copy(slug, name, vault),
                SkillView.class));
  }
}

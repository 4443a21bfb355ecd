package dev.skillstream.cli.find;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Stop;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class ListCommand {
  private ListCommand() {}

  @Command(
      name = "list",
      description = "List skills, newest first.",
      footer = {
        "  skillstream list --all",
        "  skillstream list review --vault acme --at 2026-03-01"
      })
  static void run(
      @Parameters(
              paramLabel = "WORDS",
              arity = "0..*",
              description = "Only skills that contain this.")
          @Nullable List<String> words,
      @Option(names = "--all", description = "Every skill, however many.") boolean all,
      @Option(
              names = "--limit",
              paramLabel = "N",
              defaultValue = "20",
              description = "Default: 20.")
          int limit,
      @Option(names = "--vault", paramLabel = "VAULT", description = Help.ONE_VAULT)
          @Nullable String vault,
      @Option(names = "--at", paramLabel = "TIME", description = Help.AT) @Nullable String at,
      @Mixin Session session)
      throws IOException {
    if (limit < 1) {
      throw Stop.usage("--limit must be at least 1");
    }
    Address address =
        Address.of("skills")
            .with(
                new SkillMessages.ListQuery(
                    vault,
                    words == null ? null : String.join(" ", words),
                    session.moment("--at", at, vault, null),
                    null,
                    null));
    List<SkillView.Listed> skills =
        session
            .api()
            .first(
                address,
                all || limit == Integer.MAX_VALUE ? Integer.MAX_VALUE : limit + 1,
                SkillView.Listed.class);
    boolean more = !all && skills.size() > limit;
    session.showAll(
        more ? skills.subList(0, limit) : skills,
        "No skills. Add some with `skillstream import DIR`.",
        skill ->
            List.of(
                skill.item().vault().slug() + "/" + skill.item().slug(),
                skill.item().id(),
                (skill.item().deprecation() == null ? "" : "(deprecated) ")
                    + Phrases.shorten(skill.item().description())));
    if (more) {
      session.terminal.note("There are more; --all lists them.");
    }
  }
}

package dev.skillstream.cli.history;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.cli.shared.YesOption;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.message.WriteQuery;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Wording;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

public final class PurgeCommand {
  private PurgeCommand() {}

  @Command(
      name = "purge",
      description = "Erase the content and fields of a skill's past versions for good.",
      footer = {"  skillstream update leaky --from ./mended && skillstream purge leaky --yes"})
  static void run(@Mixin SkillArgument skill, @Mixin YesOption consent, @Mixin Session session)
      throws IOException {
    Address address = skill.address("purge");
    if (!consent.given) {
      HistoryMessages.Purged planned =
          session.api().post(address.with(WriteQuery.DRY_RUN), null, HistoryMessages.Purged.class);
      session.terminal.confirm("Erase " + subject(planned) + "? This cannot be undone.");
      address = Address.of("skills", planned.id(), "purge");
    }
    HistoryMessages.Purged purged = session.api().post(address, null, HistoryMessages.Purged.class);
    session.show(
        purged,
        purged.pending()
            ? "the purge of "
                + subject(purged)
                + " is pending: no answer holds the text any more, but the database's files still"
                + " may. The server finishes once no long query or stream of writes is in the way;"
                + " run this again to see"
            : purged.effect().changed()
                ? "purged "
                    + subject(purged)
                    + " from the tables and later backups; docs/analysts.md says what stays on the"
                    + " topics"
                : "nothing to purge in " + subject(purged));
  }

  private static String subject(HistoryMessages.Purged purge) {
    return Wording.count(purge.versions(), "past version")
        + " of "
        + purge.vault()
        + "/"
        + purge.slug()
        + " (id "
        + purge.id()
        + ")";
  }
}

package dev.skillstream.cli.history;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.cli.shared.YesOption;
import dev.skillstream.message.HistoryMessages;
import dev.skillstream.message.WriteQuery;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import dev.skillstream.wire.VersionRanges;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class PurgeCommand {
  private PurgeCommand() {}

  @Command(
      name = "purge",
      description = "Erase the content and fields of a skill's past versions for good.",
      footer = {
        "  skillstream update leaky --from ./mended && skillstream purge leaky --yes",
        "  skillstream purge leaky --versions 2,5-7    # other versions stay whole"
      })
  static void run(
      @Mixin SkillArgument skill,
      @Option(
              names = "--versions",
              paramLabel = "LIST",
              description = "Erase only what these versions alone hold, such as 2,5-7.")
          @Nullable String versions,
      @Mixin YesOption consent,
      @Mixin Session session)
      throws IOException {
    VersionRanges some = versions == null ? null : VersionRanges.parse(versions);
    if (versions != null && some == null) {
      throw Stop.usage("--versions " + VersionRanges.RULE);
    }
    HistoryMessages.SomeVersions body =
        some == null ? null : new HistoryMessages.SomeVersions(some.toString());
    String[] route = some == null ? new String[] {"purge"} : new String[] {"versions", "purge"};
    Address address = skill.address(route);
    if (!consent.given) {
      HistoryMessages.Purged planned =
          session.api().post(address.with(WriteQuery.DRY_RUN), body, HistoryMessages.Purged.class);
      warnOfWhatStays(planned, session);
      session.terminal.confirm(
          "Erase "
              + subject(planned, some)
              + "? If git commits made them, their authors and subjects go too, also for other"
              + " skills. This cannot be undone.");
      address = Address.of("skills", planned.id()).then(route);
    }
    HistoryMessages.Purged purged = session.api().post(address, body, HistoryMessages.Purged.class);
    if (consent.given) {
      warnOfWhatStays(purged, session);
    }
    session.show(
        purged,
        purged.pending()
            ? "the purge of "
                + subject(purged, some)
                + " is pending: no answer holds the text any more, but the database's files still"
                + " may. The server finishes once no long query or stream of writes is in the way;"
                + " run this again to see"
            : purged.effect().changed()
                ? "purged "
                    + subject(purged, some)
                    + " from the tables and later backups; docs/analysts.md says what stays on the"
                    + " topics"
                : "nothing to purge in " + subject(purged, some));
  }

  private static void warnOfWhatStays(HistoryMessages.Purged purge, Session session) {
    Stream.ofNullable(purge.kept())
        .flatMap(List::stream)
        .forEach(kept -> session.terminal.remark("warning", kept));
  }

  private static String subject(HistoryMessages.Purged purge, @Nullable VersionRanges some) {
    return (some == null
            ? Wording.count(purge.versions(), "past version")
            : (some.count() == 1 ? "version " : "versions ") + some)
        + " of "
        + purge.vault()
        + "/"
        + purge.slug()
        + " (id "
        + purge.id()
        + ")";
  }
}

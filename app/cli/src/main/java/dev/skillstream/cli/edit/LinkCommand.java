package dev.skillstream.cli.edit;

import dev.skillstream.cli.shared.Consent;
import dev.skillstream.cli.shared.WritingSession;
import dev.skillstream.cli.shared.YesOption;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.report.Stop;
import dev.skillstream.screening.CommandScreen;
import dev.skillstream.wire.Ids;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Links that are in no text. */
@Command(
    name = "link",
    description = "Add or remove a manual link.",
    mixinStandardHelpOptions = true,
    footer = {
      "  skillstream link add deploy acme/runbook --kind depends_on",
      "  skillstream link add deploy:scripts/run.sh review",
      "  skillstream link remove LINK-ID"
    })
public final class LinkCommand {
  private LinkCommand() {}

  @Command(
      name = "add",
      description = "Link two skills or files, also across vaults. An end is SKILL or SKILL:PATH.")
  static void add(
      @Parameters(paramLabel = "SOURCE") String source,
      @Parameters(paramLabel = "TARGET") String target,
      @Option(names = "--kind", paramLabel = "KIND", description = "Default: related.")
          @Nullable String kind,
      @Option(names = "--note", paramLabel = "TEXT", description = "Why they are linked.")
          @Nullable String note,
      @Mixin YesOption yes,
      @Mixin WritingSession session)
      throws IOException {
    ManualLinkAdded texts = new ManualLinkAdded("", "", Objects.toString(kind, ""), note, null);
    new Consent(session.terminal, yes)
        .require(Consent.warnings(CommandScreen.of(List.of(texts), ref -> null, id -> null)));
    LinkMessages.Created link =
        session
            .api()
            .post(
                Address.of("links"),
                new LinkMessages.NewLink(
                    idOf(session.api(), source), idOf(session.api(), target), kind, note),
                LinkMessages.Created.class);
    session.show(link, "added link " + link.id());
  }

  @Command(name = "remove", description = "Remove a manual link by its id, which `links` shows.")
  static void remove(@Parameters(paramLabel = "ID") String id, @Mixin WritingSession session)
      throws IOException {
    session.api().send("DELETE", Address.of("links", id), null);
    session.show(Map.of("id", id), "removed link " + id);
  }

  private static String idOf(Api api, String end) {
    String[] parts = end.split(":", 2);
    if (Ids.isUuid(end)) {
      return end;
    }
    SkillView skill =
        api.get(
            Address.skill(parts[0], null).with(SkillMessages.GetQuery.OUTLINE), SkillView.class);
    if (parts.length == 1) {
      return skill.id();
    }
    SkillView.ResourceView file = skill.resourcesByPath().get(parts[1]);
    if (file == null) {
      throw new Stop(skill.slug() + " has no file " + parts[1]);
    }
    return file.id();
  }
}

package dev.skillstream.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Trees;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands about a skill's versions. */
final class HistoryCommands {
  private static final int FILES_SHOWN = 4;

  private HistoryCommands() {}

  @Command(
      name = "history",
      description = "List a skill's versions: who changed what, and when.",
      footer = {"  skillstream history review --json"})
  static void history(@Mixin SkillArgument skill, @Mixin Session session) throws IOException {
    session.showAll(
        session.api().all(skill.address("history")),
        "",
        version -> row("v" + version.path("version").asText(), version));
  }

  @Command(
      name = "activity",
      description = "List a vault's latest changes.",
      footer = {"  skillstream activity --vault acme --limit 100"})
  static void activity(
      @Option(
              names = "--vault",
              paramLabel = "VAULT",
              defaultValue = Reserved.PERSONAL_VAULT_SLUG,
              description = "Default: the personal vault.")
          String vault,
      @Option(
              names = "--limit",
              paramLabel = "N",
              defaultValue = "20",
              description = "Default: 20.")
          int limit,
      @Mixin Session session)
      throws IOException {
    session.showAll(
        session.api().first(Address.of("vaults", vault, "activity"), limit),
        "Nothing has happened yet.",
        version ->
            row(version.path("slug").asText() + " v" + version.path("version").asText(), version));
  }

  @Command(
      name = "diff",
      description = "Compare two versions, with the links that came and went.",
      footer = {"  skillstream diff review 1 3"})
  static void diff(
      @Mixin SkillArgument skill,
      @Parameters(index = "1", paramLabel = "N") int from,
      @Parameters(index = "2", paramLabel = "M") int to,
      @Mixin Session session)
      throws IOException {
    JsonNode diff = session.api().get(skill.address("diff").with("from", from).with("to", to));
    session.show(
        diff,
        () -> {
          session.terminal.print(diff.path("diff").asText());
          diff.path("removedLinks")
              .forEach(link -> session.terminal.say("link removed: " + Session.link(link)));
          diff.path("addedLinks")
              .forEach(link -> session.terminal.say("link added: " + Session.link(link)));
        });
  }

  @Command(
      name = "revert",
      description = "Make a new version that equals an old one.",
      footer = {"  skillstream revert review --to 2"})
  static void revert(
      @Mixin SkillArgument skill,
      @Option(
              names = "--to",
              required = true,
              paramLabel = "N",
              description = "The version to go back to.")
          int version,
      @Mixin Session session)
      throws IOException {
    AuthoringCommands.report(
        session,
        "reverted",
        session.api().post(skill.address("revert"), Trees.object().put("to", version)));
  }

  @Command(
      name = "restore",
      description = "Bring a deleted skill back, and with it the links to it.",
      footer = {"  skillstream restore SKILL-ID", "  skillstream restore review --slug old-review"})
  static void restore(
      @Mixin SkillArgument skill,
      @Option(
              names = "--slug",
              paramLabel = "SLUG",
              description = "Needed if its slug has been taken since.")
          @Nullable String slug,
      @Mixin Session session)
      throws IOException {
    AuthoringCommands.report(
        session, "restored", session.api().post(skill.address("restore"), Trees.of("slug", slug)));
  }

  @Command(
      name = "purge",
      description = "Erase the content and fields of a skill's past versions for good.",
      footer = {"  skillstream update leaky --from ./mended && skillstream purge leaky --yes"})
  static void purge(
      @Mixin SkillArgument skill,
      @Option(
              names = {"-y", "--yes"},
              description = "Do not ask.")
          boolean yes,
      @Mixin Session session)
      throws IOException {
    Address address = skill.address("purge");
    if (!yes) {
      JsonNode planned = session.api().post(address.with("dryRun", true), Trees.object());
      session.terminal.confirm("Erase " + purged(planned) + "? This cannot be undone.");
      address = Address.of("skills", planned.path("id").asText(), "purge");
    }
    JsonNode effect = session.api().post(address, Trees.object());
    session.show(
        effect,
        effect.path("changed").asBoolean()
            ? "purged "
                + purged(effect)
                + " from the tables and later backups; docs/analysts.md says what stays on the"
                + " topics"
            : "nothing to purge in " + purged(effect));
  }

  private static String purged(JsonNode effect) {
    return Terminal.count(effect.path("versions").asInt(), "past version")
        + " of "
        + effect.path("vault").asText()
        + "/"
        + effect.path("slug").asText()
        + " (id "
        + effect.path("id").asText()
        + ")";
  }

  private static List<String> row(String label, JsonNode version) {
    List<String> what = new ArrayList<>();
    version
        .path("changed")
        .valueStream()
        .map(JsonNode::asText)
        .filter(field -> !field.equals("resources"))
        .forEach(what::add);
    if (version.path("files").size() > FILES_SHOWN) {
      what.add(Terminal.count(version.path("files").size(), "file"));
    } else {
      version
          .path("files")
          .forEach(
              file -> what.add(file.path("path").asText() + " " + file.path("action").asText()));
    }
    return List.of(
        label,
        Session.local(version.path("time").asText()),
        version.path("actorName").asText(),
        version.path("action").asText(),
        String.join(", ", what));
  }
}

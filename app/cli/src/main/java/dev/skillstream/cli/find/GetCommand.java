package dev.skillstream.cli.find;

import static java.util.Objects.requireNonNull;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.cli.shared.SkillArgument;
import dev.skillstream.frontmatter.FileFacts;
import dev.skillstream.json.Json;
import dev.skillstream.message.Item;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.report.Stop;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

public final class GetCommand {
  private GetCommand() {}

  @Command(
      name = "get",
      description = "Show a skill, or one of its files.",
      footer = {
        "  skillstream get review",
        "  skillstream get review --version 2 --raw",
        "  skillstream get review --file scripts/run.sh"
      })
  static void run(
      @Mixin SkillArgument skill,
      @Option(names = "--version", paramLabel = "N", description = "An earlier version.")
          @Nullable Integer version,
      @Option(names = "--at", paramLabel = "TIME", description = Help.AT) @Nullable String at,
      @Option(names = "--file", paramLabel = "PATH", description = "Print this file instead.")
          @Nullable String file,
      @Option(names = "--raw", description = "Only the stored text, with mentions as ids.")
          boolean raw,
      @Mixin Session session)
      throws IOException {
    SkillView found =
        session
            .api()
            .get(
                skill
                    .address()
                    .with(
                        new SkillMessages.GetQuery(
                            null,
                            version,
                            session.moment("--at", at, skill.vault, skill.reference),
                            session.json || file != null)),
                SkillView.class);
    Optional.ofNullable(found.item().deprecation())
        .ifPresent(
            note -> session.terminal.remark("warning", found.slug() + " is " + note.words()));
    if (file != null) {
      showFile(session, found, file, raw);
      return;
    }
    session.show(
        found,
        () -> {
          Item item = found.item();
          if (!raw) {
            session.terminal.say(
                "# "
                    + item.name()
                    + "\nid: "
                    + item.id()
                    + "\nslug: "
                    + item.slug()
                    + "\nvault: "
                    + item.vault().slug()
                    + "\nversion: "
                    + found.version()
                    + "\nupdated: "
                    + Phrases.local(item.updatedAt())
                    + "\ndescription: "
                    + item.description()
                    + (found.resources().isEmpty()
                        ? ""
                        : "\nresources: " + String.join(", ", found.resourcesByPath().keySet()))
                    + "\n---");
          }
          String text = raw ? found.originalMarkdown() : found.renderedMarkdown();
          session.terminal.print(raw || text.endsWith("\n") ? text : text + "\n");
        });
  }

  private static void showFile(Session session, SkillView skill, String path, boolean raw)
      throws IOException {
    SkillView.ResourceView resource = skill.resourcesByPath().get(path);
    if (resource == null) {
      throw new Stop(
          skill.slug() + " has no file " + path + "; it has " + skill.resourcesByPath().keySet());
    } else if (resource.binary() && !session.json) {
      session.terminal.out().writeBytes(session.store().bytes(skill, resource.id()));
    } else if (!session.json && !session.terminal.interactive()) {
      session
          .terminal
          .out()
          .writeBytes(
              FileFacts.in(Json.parse(resource.metadata()))
                  .encode(requireNonNull(raw ? resource.content() : resource.renderedContent())));
    } else {
      session.show(
          resource,
          () ->
              session.terminal.print(
                  requireNonNull(raw ? resource.content() : resource.renderedContent())));
    }
  }
}

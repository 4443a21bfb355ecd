package dev.skillstream.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.RemoteSkill;
import dev.skillstream.terminal.Stop;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that find and show skills. */
final class ReadCommands {
  static final String AT = "As it was then: an ISO time, a date, or an age such as 2h.";
  static final String ONE_VAULT = "Only this vault.";
  private static final int SUMMARY = 70;

  private ReadCommands() {}

  @Command(
      name = "list",
      description = "List skills, newest first.",
      footer = {
        "  skillstream list --all",
        "  skillstream list review --vault acme --at 2026-03-01"
      })
  static void list(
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
      @Option(names = "--vault", paramLabel = "VAULT", description = ONE_VAULT)
          @Nullable String vault,
      @Option(names = "--at", paramLabel = "TIME", description = AT) @Nullable String at,
      @Mixin Session session)
      throws IOException {
    if (limit < 1) {
      throw Stop.usage("--limit must be at least 1");
    }
    Address address =
        Address.of("skills")
            .with("vault", vault)
            .with("at", session.time("--at", at))
            .with("contains", words == null ? null : String.join(" ", words));
    List<JsonNode> skills =
        all || limit == Integer.MAX_VALUE
            ? session.api().all(address)
            : session.api().first(address, limit + 1);
    boolean more = !all && skills.size() > limit;
    session.showAll(
        more ? skills.subList(0, limit) : skills,
        "No skills. Add some with `skillstream import DIR`.",
        skill ->
            List.of(
                address(skill),
                skill.path("id").asText(),
                shorten(skill.path("description").asText())));
    if (more) {
      session.terminal.note("There are more; --all lists them.");
    }
  }

  @Command(
      name = "search",
      description = "Search names, descriptions and texts; typos are forgiven.",
      footer = {"  skillstream search pull request --limit 20"})
  static void search(
      @Parameters(paramLabel = "WORDS", arity = "1..*") List<String> words,
      @Option(names = "--limit", paramLabel = "N", description = "Default: 10.")
          @Nullable Integer limit,
      @Option(names = "--vault", paramLabel = "VAULT", description = ONE_VAULT)
          @Nullable String vault,
      @Mixin Session session)
      throws IOException {
    JsonNode found =
        session
            .api()
            .get(
                Address.of("search")
                    .with("q", String.join(" ", words))
                    .with("limit", limit)
                    .with("vault", vault));
    session.showAll(
        Session.items(found),
        "Nothing found.",
        hit ->
            List.of(
                address(hit),
                hit.path("matchType").asText(),
                hit.path("snippet").asText(shorten(hit.path("description").asText()))));
    if (found.path("total").asInt() > found.path("items").size()) {
      session.terminal.note(
          "The best " + found.path("items").size() + " of " + found.path("total").asInt() + ".");
    }
  }

  @Command(
      name = "complete",
      description = "Find the mention to write for a skill or a file.",
      footer = {"  skillstream complete checklist"})
  static void complete(
      @Parameters(paramLabel = "TEXT") String text,
      @Option(names = "--vault", paramLabel = "VAULT", description = ONE_VAULT)
          @Nullable String vault,
      @Mixin Session session)
      throws IOException {
    session.showAll(
        Session.items(
            session
                .api()
                .get(
                    Address.of("completions")
                        .with("q", text)
                        .with("vault", vault)
                        .with("limit", 20))),
        "Nothing found.",
        item ->
            List.of(
                "[[" + item.path("type").asText() + ":" + item.path("id").asText() + "]]",
                item.path("label").asText(),
                item.path("subtitle").asText()));
  }

  @Command(
      name = "get",
      description = "Show a skill, or one of its files.",
      footer = {
        "  skillstream get review",
        "  skillstream get review --version 2 --raw",
        "  skillstream get review --file scripts/run.sh"
      })
  static void get(
      @Mixin SkillArgument skill,
      @Option(names = "--version", paramLabel = "N", description = "An earlier version.")
          @Nullable Integer version,
      @Option(names = "--at", paramLabel = "TIME", description = AT) @Nullable String at,
      @Option(names = "--file", paramLabel = "PATH", description = "Print this file instead.")
          @Nullable String file,
      @Option(names = "--raw", description = "Only the stored text, with mentions as ids.")
          boolean raw,
      @Mixin Session session)
      throws IOException {
    boolean content = session.json || file != null;
    RemoteSkill found =
        new RemoteSkill(
            session
                .api()
                .get(
                    skill
                        .address()
                        .with("version", version)
                        .with("at", session.time("--at", at))
                        .with("content", content)));
    JsonNode json = found.json();
    if (file != null) {
      JsonNode resource = found.resourcesByPath().get(file);
      if (resource == null) {
        throw new Stop(
            found.slug() + " has no file " + file + "; it has " + found.resourcesByPath().keySet());
      } else if (resource.path("binary").asBoolean() && !session.json) {
        session
            .terminal
            .out()
            .writeBytes(
                session
                    .api()
                    .bytes(
                        "GET",
                        Address.of("skills", found.id(), "resources", resource.path("id").asText())
                            .with("version", found.version()),
                        null,
                        Map.of()));
      } else {
        session.show(
            resource,
            () ->
                session.terminal.print(
                    resource.path(raw ? "content" : "renderedContent").asText()));
      }
      return;
    }
    session.show(
        json,
        () -> {
          if (!raw) {
            session.terminal.say(
                "# "
                    + json.path("name").asText()
                    + "\nid: "
                    + found.id()
                    + "\nslug: "
                    + found.slug()
                    + "\nvault: "
                    + json.at("/vault/slug").asText()
                    + "\nversion: "
                    + found.version()
                    + "\nupdated: "
                    + Session.local(json.path("updatedAt").asText())
                    + "\ndescription: "
                    + json.path("description").asText()
                    + (found.resourcesByPath().isEmpty()
                        ? ""
                        : "\nresources: " + String.join(", ", found.resourcesByPath().keySet()))
                    + "\n---");
          }
          String text = json.path(raw ? "originalMarkdown" : "renderedMarkdown").asText();
          session.terminal.print(raw || text.endsWith("\n") ? text : text + "\n");
        });
  }

  private static String address(JsonNode skill) {
    return skill.at("/vault/slug").asText() + "/" + skill.path("slug").asText();
  }

  private static String shorten(String text) {
    return text.codePointCount(0, text.length()) <= SUMMARY
        ? text
        : text.substring(0, text.offsetByCodePoints(0, SUMMARY - 3)) + "...";
  }
}

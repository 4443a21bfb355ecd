package dev.skillstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Refused;
import dev.skillstream.remote.RemoteSkill;
import dev.skillstream.remote.Trees;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that show and follow links. */
final class LinkCommands {
  private LinkCommands() {}

  @Command(
      name = "references",
      description = "List the links from other skills to this one.",
      footer = {"  skillstream references review", "  skillstream references review --transitive"})
  static void references(
      @Mixin SkillArgument skill,
      @Option(
              names = "--transitive",
              description = "Every skill that depends on it, however indirectly.")
          boolean transitive,
      @Option(names = "--at", paramLabel = "TIME", description = ReadCommands.AT)
          @Nullable String at,
      @Mixin Session session)
      throws IOException {
    Instant time = session.time("--at", at);
    String none = "No other skill links to " + skill.reference + ".";
    if (transitive) {
      session.showAll(
          Session.items(session.api().get(skill.address("dependents").with("at", time))),
          none,
          found ->
              List.of(
                  found.path("slug").asText(),
                  Terminal.count(found.path("depth").asInt(), "link") + " away"));
    } else {
      showLinks(session, session.api().all(skill.address("backlinks").with("at", time)), none);
    }
  }

  @Command(
      name = "links",
      description = "List a skill's outgoing links, or follow link deltas as they happen.",
      footer = {"  skillstream links review", "  skillstream links --follow --from start --json"})
  static void links(
      @Parameters(paramLabel = "SKILL", arity = "0..1") @Nullable String skill,
      @Option(names = "--follow", description = "Print deltas until stopped.") boolean follow,
      @Option(
              names = "--from",
              paramLabel = "WHERE",
              description = "With --follow: start, a time, or an event's cursor.")
          @Nullable String from,
      @Option(names = "--vault", paramLabel = "VAULT", description = ReadCommands.ONE_VAULT)
          @Nullable String vault,
      @Option(names = "--at", paramLabel = "TIME", description = ReadCommands.AT)
          @Nullable String at,
      @Mixin Session session)
      throws IOException, InterruptedException {
    if (follow == (skill != null) || (follow ? at : from) != null) {
      throw Stop.usage("give a SKILL (and perhaps --at), or --follow (and perhaps --from)");
    } else if (skill != null) {
      showLinks(
          session,
          session
              .api()
              .all(Address.skill(skill, vault).then("links").with("at", session.time("--at", at))),
          skill + " has no links.");
    } else {
      boolean cursor = from != null && from.matches("[0-9a-f-]{36}:.*");
      Instant time =
          cursor
              ? null
              : from != null && from.matches("start|beginning|earliest|0")
                  ? Instant.EPOCH
                  : session.time("--from", from);
      follow(
          session,
          Address.of("link-deltas").with("vault", vault).with("from", time),
          cursor ? from : null);
    }
  }

  @Command(
      name = "report",
      description = "List a vault's broken mentions and unmentioned files.",
      footer = {"  skillstream report --vault acme"})
  static void report(
      @Option(
              names = "--vault",
              paramLabel = "VAULT",
              defaultValue = Reserved.PERSONAL_VAULT_SLUG,
              description = "Default: the personal vault.")
          String vault,
      @Mixin Session session)
      throws IOException {
    JsonNode report = session.api().get(Address.of("vaults", vault, "report"));
    session.show(
        report,
        () -> {
          report
              .path("broken")
              .forEach(
                  broken ->
                      session.terminal.say(
                          "broken       "
                              + Session.end(broken.path("source"))
                              + " -> "
                              + Session.end(broken.path("target"))));
          report
              .path("unmentioned")
              .forEach(file -> session.terminal.say("unmentioned  " + Session.end(file)));
          session.terminal.note(
              Terminal.count(report.path("broken").size(), "broken mention")
                  + ", "
                  + Terminal.count(report.path("unmentioned").size(), "unmentioned file"));
        });
  }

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
  static final class Manual {
    private Manual() {}

    @Command(
        name = "add",
        description =
            "Link two skills or files, also across vaults. An end is SKILL or SKILL:PATH.")
    static void add(
        @Parameters(paramLabel = "SOURCE") String source,
        @Parameters(paramLabel = "TARGET") String target,
        @Option(names = "--kind", paramLabel = "KIND", description = "Default: related.")
            @Nullable String kind,
        @Option(names = "--note", paramLabel = "TEXT", description = "Why they are linked.")
            @Nullable String note,
        @Mixin Session session)
        throws IOException {
      JsonNode link =
          session
              .api()
              .post(
                  Address.of("links"),
                  Trees.of(
                      "sourceId",
                      idOf(session.api(), source),
                      "targetId",
                      idOf(session.api(), target),
                      "kind",
                      kind,
                      "note",
                      note));
      session.show(link, "added link " + link.path("id").asText());
    }

    @Command(name = "remove", description = "Remove a manual link by its id, which `links` shows.")
    static void remove(@Parameters(paramLabel = "ID") String id, @Mixin Session session)
        throws IOException {
      session.api().delete(Address.of("links", id));
      session.show(Trees.of("id", id), "removed link " + id);
    }

    private static String idOf(Api api, String end) {
      String[] parts = end.split(":", 2);
      if (Ids.isUuid(end)) {
        return end;
      }
      RemoteSkill skill =
          new RemoteSkill(api.get(Address.skill(parts[0], null).with("content", false)));
      JsonNode node = parts.length == 1 ? skill.json() : skill.resourcesByPath().get(parts[1]);
      if (node == null) {
        throw new Stop(skill.slug() + " has no file " + parts[1]);
      }
      return node.path("id").asText();
    }
  }

  private static void showLinks(Session session, List<JsonNode> links, String ifEmpty) {
    links.sort(Comparator.comparing(Session::link));
    session.showAll(
        links,
        ifEmpty,
        link ->
            link.path("origin").asText().equals(Reserved.MANUAL_ORIGIN)
                ? List.of(
                    Session.link(link), link.path("id").asText(), link.path("note").asText(""))
                : List.of(Session.link(link)));
  }

  /** Reconnects where it left off, so a restart of the server costs no delta. */
  private static void follow(Session session, Address feed, @Nullable String start)
      throws IOException, InterruptedException {
    Api api = session.api();
    String cursor = start;
    for (boolean connected = false; !session.terminal.out().checkError(); Thread.sleep(1_000)) {
      try (BufferedReader lines =
          new BufferedReader(
              new InputStreamReader(
                  api.open(
                      "GET",
                      feed,
                      null,
                      cursor == null ? Map.of() : Map.of("Last-Event-ID", cursor)),
                  UTF_8))) {
        session.terminal.note(
            connected ? "Connected again." : "Following link deltas; Ctrl-C stops.");
        connected = true;
        String id = cursor;
        String data = null;
        for (String line = lines.readLine();
            line != null && !session.terminal.out().checkError();
            line = lines.readLine()) {
          if (line.startsWith("id: ")) {
            id = line.substring("id: ".length());
          } else if (line.startsWith("data: ")) {
            data = line.substring("data: ".length());
          } else if (line.isEmpty()) {
            // Only the empty line shows that an event is whole.
            if (data != null) {
              print(session, ((ObjectNode) Trees.parse(data.getBytes(UTF_8))).put("cursor", id));
            }
            cursor = id;
            data = null;
          }
        }
      } catch (IOException e) {
        session.terminal.note("The connection broke; trying again.");
      } catch (Refused refused) {
        if (!connected
            || (refused.status() != Refused.UNREACHABLE
                && refused.status() != 503
                && refused.status() != 429)) {
          throw refused;
        }
      }
    }
  }

  private static void print(Session session, JsonNode delta) {
    Function<JsonNode, String> node =
        end -> end.path("type").asText() + ":" + end.path("id").asText();
    session.show(
        delta,
        () ->
            Stream.of("removed", "added")
                .forEach(
                    side ->
                        delta
                            .path(side)
                            .forEach(
                                link ->
                                    session.terminal.say(
                                        Session.local(delta.path("time").asText())
                                            + "  #"
                                            + delta.path("sequence").asText()
                                            + (side.equals("added") ? "  + " : "  - ")
                                            + node.apply(delta.path("source"))
                                            + " -> "
                                            + node.apply(link.path("target"))
                                            + " ["
                                            + link.path("kind").asText()
                                            + "] "
                                            + delta.path("cause").asText()))));
  }
}

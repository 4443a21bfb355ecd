package dev.skillstream.cli.graph;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.NamedOption;
import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.LinkView;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Refused;
import dev.skillstream.report.Stop;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class LinksCommand {
  private LinksCommand() {}

  @Command(
      name = "links",
      description = "List a skill's outgoing links, or follow changes to the graph.",
      footer = {"  skillstream links review", "  skillstream links --follow --from start --json"})
  static void run(
      @Parameters(paramLabel = "SKILL", arity = "0..1") @Nullable String skill,
      @Option(names = "--follow", description = "Print changes until stopped.") boolean follow,
      @Option(
              names = "--from",
              paramLabel = "WHERE",
              description = "With --follow: start, a time, or an event's cursor.")
          @Nullable String from,
      @Option(names = "--vault", paramLabel = "VAULT", description = Help.ONE_VAULT)
          @Nullable String vault,
      @Option(names = "--at", paramLabel = "TIME", description = Help.AT) @Nullable String at,
      @Mixin NamedOption named,
      @Mixin Session session)
      throws IOException, InterruptedException {
    if (follow == (skill != null) || (follow ? at : from) != null) {
      throw Stop.usage("give a SKILL (and perhaps --at), or --follow (and perhaps --from)");
    } else if (skill != null) {
      show(
          session,
          Address.skill(skill, vault).then("links"),
          session.moment("--at", at, vault, skill),
          named,
          skill + " has no links.");
    } else {
      boolean cursor = from != null && from.matches("[0-9a-f-]{36}:.*");
      Instant time =
          cursor
              ? null
              : from != null && from.matches("start|beginning|earliest|0")
                  ? Instant.EPOCH
                  : session.moment("--from", from, vault, null);
      follow(session, named, vault, time, cursor ? from : null);
    }
  }

  /**
   * With named references it follows the graph's changes, and without them the link deltas. A
   * cursor belongs to one of the two.
   */
  private static void follow(
      Session session,
      NamedOption named,
      @Nullable String vault,
      @Nullable Instant from,
      @Nullable String cursor)
      throws IOException, InterruptedException {
    boolean whole = cursor == null ? named.wanted(session) != null : cursor.contains("@");
    if (named.given != null && named.given != whole) {
      throw Stop.usage("this cursor came from a run " + (whole ? "with" : "without") + " --named");
    }
    try {
      if (whole) {
        new FeedFollower(session, new GraphChangePrinter(session))
            .follow(
                Address.of("graph-changes")
                    .with(new LinkMessages.GraphFeedQuery(vault, from, null)),
                "the graph's changes",
                cursor);
        return;
      }
    } catch (Refused refused) {
      if (named.given != null || cursor != null || refused.status() != 503) {
        throw refused;
      }
      session.terminal.remark("warning", "named references are left out: " + refused.getMessage());
    }
    new FeedFollower(session, new DeltaPrinter(session, session.api()))
        .follow(
            Address.of("link-deltas").with(new LinkMessages.FeedQuery(vault, from)),
            "link deltas",
            cursor);
  }

  static void show(
      Session session, Address address, @Nullable Instant at, NamedOption named, String ifEmpty)
      throws IOException {
    List<LinkView> links =
        session
            .api()
            .all(
                address.with(
                    new LinkMessages.LinksQuery(null, at, null, null, named.wanted(session))),
                LinkView.class);
    links.sort(
        Comparator.comparing(
            (LinkView link) ->
                link.named() == null ? Phrases.link(link) : link.source().address()));
    session.showAll(
        links,
        ifEmpty,
        link ->
            link.origin().equals(Reserved.MANUAL_ORIGIN)
                ? List.of(Phrases.link(link), link.id(), requireNonNullElse(link.note(), ""))
                : List.of(Phrases.link(link)));
  }
}

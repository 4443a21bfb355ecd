package dev.skillstream.cli;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.message.LinkMessages;
import dev.skillstream.message.LinkView;
import dev.skillstream.remote.Address;
import dev.skillstream.terminal.Stop;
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

final class LinksCommand {
  private LinksCommand() {}

  @Command(
      name = "links",
      description = "List a skill's outgoing links, or follow link deltas as they happen.",
      footer = {"  skillstream links review", "  skillstream links --follow --from start --json"})
  static void run(
      @Parameters(paramLabel = "SKILL", arity = "0..1") @Nullable String skill,
      @Option(names = "--follow", description = "Print deltas until stopped.") boolean follow,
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
      new Follower(session, session.api())
          .follow(new LinkMessages.FeedQuery(vault, time), cursor ? from : null);
    }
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

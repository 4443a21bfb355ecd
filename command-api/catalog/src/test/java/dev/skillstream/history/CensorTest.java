package dev.skillstream.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skillstream.caller.Caller;
import dev.skillstream.event.Event;
import dev.skillstream.event.MemberLeft;
import dev.skillstream.event.MemberWritten;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.TargetWatched;
import dev.skillstream.event.TokenRegistered;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.fact.CommitImported;
import dev.skillstream.fact.ShareEnded;
import dev.skillstream.message.Membership;
import dev.skillstream.message.User;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Nodes;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CensorTest {
  private static final String TEAM = Ids.derive("team");
  private static final String HIDDEN = Ids.derive("hidden");

  private final MemberWritten me = new MemberWritten("me", Role.MEMBER, true);
  private final MemberWritten colleague = new MemberWritten("colleague", Role.MEMBER, true);
  private final SkillRemoved deletion = new SkillRemoved("skill", 2, "api", "me", Instant.EPOCH);

  @Test
  void aMemberSeesOnlyTheirOwnMembership() {
    assertThat(seenBy("member", command(TEAM, colleague, me, new MemberLeft("colleague"))))
        .extracting(Event::getBody)
        .containsExactly(me);
  }

  @Test
  void anAdminSeesEveryMembership() {
    assertThat(seenBy("admin", command(TEAM, colleague, me)))
        .extracting(Event::getBody)
        .containsExactly(colleague, me);
  }

  @Test
  void whatIsLeftOfACommandEndsWithAnEventMarkedAsItsLast() {
    assertThat(seenBy("member", command(TEAM, me, deletion, colleague)))
        .extracting(Event::getBody, Event::getLast)
        .containsExactly(tuple(me, false), tuple(deletion, true));
  }

  @Test
  void aDeltaLosesItsLinksIntoVaultsThatTheCallerCannotRead() {
    assertThat(seenBy("owner", command(TEAM, linksInto(HIDDEN, TEAM))))
        .extracting(Event::getBody)
        .containsExactly(linksInto(TEAM));
  }

  @Test
  void aCommandThatConcernsOnlyAHiddenVaultLeavesNoTrace() {
    assertThat(
            seenBy(
                "owner",
                command(TEAM, linksInto(HIDDEN), new TargetWatched("skill", HIDDEN, true))))
        .isEmpty();
  }

  @Test
  void theDirectoryShowsUsersAndNoTokens() {
    UserRegistered user = new UserRegistered("id", "ann", "ann@example.com", false, "personal");

    assertThat(
            seenBy(
                "member",
                command(
                    Reserved.DIRECTORY,
                    user,
                    new TokenRegistered("token", "id", "hash", "", null))))
        .extracting(Event::getBody)
        .containsExactly(user);
  }

  @Test
  void ofAllFactsOnlyTheCommitIsPassedOn() {
    CommitImported commit =
        new CommitImported(
            "repository",
            "location",
            "",
            "commit",
            "ann",
            Instant.EPOCH,
            "subject",
            List.of(),
            true);
    Event event =
        Facts.attach(command(TEAM, deletion).get(0), List.of(new ShareEnded("share"), commit));

    assertThat(seenBy("owner", List.of(event))).flatExtracting(Facts::all).containsExactly(commit);
  }

  @Test
  void anEventThatOnlyCarriesSomeoneElsesFactsIsForManagers() {
    List<Event> sharing =
        List.of(
            Facts.attach(
                command(TEAM, Facts.blank(TEAM)).get(0), List.of(new ShareEnded("share"))));

    assertThat(seenBy("member", sharing)).isEmpty();
    assertThat(seenBy("admin", sharing)).hasSize(1);
  }

  private static List<Event> seenBy(String role, List<Event> events) {
    Caller caller =
        new Caller(
            new User("me", "me", "me@example.com", false, "personal", "", false),
            "",
            Map.of(TEAM, new Membership(TEAM, "team", "Team", "enterprise", null, role, true, "")),
            false);
    List<Event> seen = new ArrayList<>();
    events.forEach(new Censor(caller, seen::add));
    return seen;
  }

  private static List<Event> command(String vaultId, Object... bodies) {
    return IntStream.range(0, bodies.length)
        .mapToObj(
            index ->
                new Event(
                    vaultId,
                    1L,
                    "first",
                    "colleague",
                    Instant.EPOCH,
                    index,
                    index == bodies.length - 1,
                    bodies[index]))
        .toList();
  }

  private static LinkDelta linksInto(String... vaultIds) {
    return new LinkDelta(
        TEAM,
        1L,
        "first",
        "colleague",
        Instant.EPOCH,
        Nodes.skill(TEAM, "source"),
        DeltaCause.MANUAL,
        Stream.of(vaultIds)
            .map(
                id ->
                    new Link(
                        id, Nodes.skill(id, "target"), "related", Reserved.MANUAL_ORIGIN, null))
            .toList(),
        List.of());
  }
}

package dev.skillstream.decider;

import static dev.skillstream.decider.Vault.skill;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.command.Command;
import dev.skillstream.command.LinksRecalled;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ManualLinkRemoved;
import dev.skillstream.command.MemberSet;
import dev.skillstream.command.PurposeNoted;
import dev.skillstream.command.RelinkGranted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SourcedLink;
import dev.skillstream.command.VersionExpected;
import dev.skillstream.fact.PurposeRecorded;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Nodes;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Wire;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A producer's restore brings manual links back, with no help from the API or the tables. */
class RelinkRulesTest {

  private static final String PLATFORM = Ids.derive("platform");

  private final Vault team = new Vault("team");
  private final Vault shared = new Vault("shared");
  private final String app = team.given(skill("app", ""));
  private final String lib = team.given(skill("lib", ""));
  private final String deploy = shared.given(skill("deploy", ""));
  private final LooseEnds ends = new LooseEnds();

  /** The manual links that exist, as a consumer of the deltas has them. */
  private final Map<String, Link> links = new HashMap<>();

  @Test
  void aLinkIsBackOnceBothItsEndsAreInEitherOrder() {
    for (String target : List.of(lib, deploy)) {
      Vault home = target.equals(lib) ? team : shared;
      link(home, target, "depends_on", "why");
      for (boolean sourceFirst : List.of(true, false)) {
        for (boolean sourceBackFirst : List.of(true, false)) {
          settle(sourceFirst ? delete(team, app) : delete(home, target));
          settle(sourceFirst ? delete(home, target) : delete(team, app));
          settle(sourceBackFirst ? restore(team, app) : restore(home, target));
          assertThat(to(target)).isEmpty();
          settle(sourceBackFirst ? restore(home, target) : restore(team, app));
          assertThat(to(target)).containsExactly("depends_on why");
        }
      }
      settle(delete(home, target));
      assertThat(to(target)).isEmpty();
    }
  }

  @Test
  void aLinkThatWasRemovedOnPurposeStaysAwayAndOneThatIsGivenAgainIsNotDoubled() {
    String removed = link(team, lib, "related", "old");
    link(team, lib, "depends_on", "old");
    settle(team.when(new ManualLinkRemoved(app, removed), new SkillDeleted(app, null)));
    settle(team.when(restoring(app), new ManualLinkAdded(app, lib, "depends_on", "new", null)));
    assertThat(to(lib)).containsExactly("depends_on new");
  }

  @Test
  void theRightsThatCountAreThoseOfTheLinkingVaultsManagers() {
    shared.knows(PLATFORM, false, null);
    shared.given(new MemberSet(PLATFORM, Role.ADMIN));
    link(shared, deploy, "depends_on", "why");
    settle(shared.as(PLATFORM, new SkillDeleted(deploy, null)));
    Vault.Result restored = shared.as(PLATFORM, restoring(deploy));
    assertThat(restored.links()).isEmpty();
    settle(restored);
    assertThat(to(deploy)).containsExactly("depends_on why");

    settle(shared.as(PLATFORM, new SkillDeleted(deploy, null)));
    shared.knows(Vault.OWNER, true, Instant.EPOCH);
    settle(shared.as(PLATFORM, restoring(deploy)));
    assertThat(to(deploy)).isEmpty();
  }

  @Test
  void aTargetThatGoesAgainBetweenTheStepsLeavesNoLinkAndStillGetsItBackLater() {
    link(shared, deploy, "depends_on", "why");
    settle(delete(shared, deploy));
    Vault.Result asking = team.when(restore(shared, deploy).accepted().notices().get(0));
    Vault.Result granting = shared.when(asking.accepted().notices().get(0));
    Vault.Result again = delete(shared, deploy);
    settle(granting);
    settle(again);
    assertThat(to(deploy)).isEmpty();
    settle(restore(shared, deploy));
    assertThat(to(deploy)).hasSize(1);
  }

  @Test
  void aLogThatEndsBeforeTheLinkIsBackStillOwesIt() {
    link(shared, deploy, "depends_on", "why");
    settle(delete(shared, deploy));
    assertThat(ends.commands()).isEmpty();
    restore(shared, deploy).accepted().events().forEach(ends::follow);
    ends.commands().forEach(this::deliver);
    assertThat(to(deploy)).containsExactly("depends_on why");
    assertThat(ends.commands()).isEmpty();
  }

  @Test
  void manyLinksWithLongNotesCrossInRecordsThatKafkaTakes() {
    String note = "\u8a9e".repeat(Limits.NOTE_LENGTH);
    IntStream.range(0, 200).forEach(n -> link(shared, deploy, "kind" + n, note));
    settle(delete(team, app));
    Vault.Result restored = restore(team, app);
    assertThat(restored.accepted().notices())
        .hasSizeGreaterThan(1)
        .allMatch(notice -> Wire.builtIn().encode(notice).length < Limits.RECORD_SIZE);
    settle(restored);
    assertThat(to(deploy)).hasSize(200);
  }

  @Test
  void onlyTheServerRecallsTheLinksThatAnEarlierVersionSevered() {
    LinksRecalled recalled =
        new LinksRecalled(
            Stream.of(Nodes.skill(team.id, lib), Nodes.skill(shared.id, deploy))
                .map(
                    target ->
                        new SourcedLink(
                            Nodes.skill(team.id, app),
                            new Link("", target, "related", Reserved.MANUAL_ORIGIN, "old")))
                .toList());
    team.when(recalled).isRejected(ProblemCode.FORBIDDEN, "Only the server");
    team.when(new RelinkGranted(recalled.getLinks(), DeltaCause.OTHER))
        .isRejected(ProblemCode.INVALID, "only the topology");
    settle(team.as(Reserved.SYSTEM_ACTOR, recalled));
    settle(team.as(Reserved.SYSTEM_ACTOR, recalled));
    assertThat(links.values())
        .extracting(link -> link.getTarget().getId())
        .containsExactlyInAnyOrder(lib, deploy);
  }

  @Test
  void aRestoreCanInsistOnTheDeletionThatItSawAndANoteNeedsAChangeToBeRecorded() {
    delete(team, lib);
    restore(team, lib);
    delete(team, lib);
    team.when(restoring(lib), new VersionExpected(lib, 2))
        .isRejected(ProblemCode.STALE_VERSION, "version 4");
    team.when(restoring(lib), new PurposeNoted(99L, 0, 0))
        .isRejected(ProblemCode.NOT_FOUND, "no command 99");
    assertThat(team.when(new PurposeNoted(2L, 0, 0)).accepted().events()).isEmpty();
    assertThat(
            team.when(restoring(lib), new VersionExpected(lib, 4), new PurposeNoted(6L, 0, 0))
                .facts(PurposeRecorded.class))
        .containsExactly(new PurposeRecorded(6L, 0, 0));
  }

  private String link(Vault home, String target, String kind, String note) {
    Vault.Result added = home.when(new ManualLinkAdded(app, target, kind, note, team.id));
    settle(added);
    return added.id(0);
  }

  private List<String> to(String target) {
    return links.values().stream()
        .filter(link -> link.getTarget().getId().equals(target))
        .map(link -> link.getKind() + " " + link.getNote())
        .toList();
  }

  private static Vault.Result delete(Vault vault, String id) {
    return vault.when(new SkillDeleted(id, null));
  }

  private static Vault.Result restore(Vault vault, String id) {
    return vault.when(restoring(id));
  }

  private static SkillCreated restoring(String id) {
    return SkillCreated.newBuilder(skill("s" + id, "")).setRestoreId(id).build();
  }

  /** Carries out all the commands that follow from one. */
  private void settle(Vault.Result result) {
    result.accepted().events().forEach(ends::follow);
    for (LinkDelta delta : result.events(LinkDelta.class)) {
      delta.getRemoved().forEach(link -> links.remove(link.getId()));
      delta.getAdded().forEach(link -> links.put(link.getId(), link));
    }
    Stream.concat(
            Stream.ofNullable(result.accepted().followUp()), result.accepted().notices().stream())
        .forEach(this::deliver);
  }

  private void deliver(Command command) {
    settle((command.getVaultId().equals(team.id) ? team : shared).when(command));
  }
}

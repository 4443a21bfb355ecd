package dev.skillstream.link;

import dev.skillstream.caller.Caller;
import dev.skillstream.frontmatter.Deprecation;
import dev.skillstream.message.BrokenLink;
import dev.skillstream.message.Dangling;
import dev.skillstream.message.DeprecationNote;
import dev.skillstream.message.End;
import dev.skillstream.message.Impact;
import dev.skillstream.message.LinkReport;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.ReferenceView;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.metering.UnusedSkills;
import dev.skillstream.named.DanglingQueries;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.ReferenceQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.query.Tables;
import dev.skillstream.read.Deprecations;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.value.BrokenMention;
import dev.skillstream.wire.Nodes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says what needs mending or tidying in a vault. */
public record Reports(Reading reading) {
  private static final int LIMIT = Impacts.LIMIT;

  /** With {@code named}, also the names that never led anywhere, and those that do. */
  public static LinkReport of(Reads reads, Caller caller, String vaultId, boolean named) {
    Impacts.awaitUsers(reads, caller, vaultId);
    return reads.readNamed(caller, reading -> new Reports(reading).of(vaultId, named));
  }

  private LinkReport of(String vaultId, boolean named) {
    Tables tables = reading.tables();
    Set<String> visible = reading.caller().vaultIds();
    List<ReferenceQueries.Row> broken = tables.references().brokenIn(vaultId, visible, LIMIT);
    Set<String> brokenNames =
        broken.stream()
            .map(row -> row.sourceSkillId() + "_" + row.ordinal())
            .collect(Collectors.toSet());
    DanglingQueries names = new DanglingQueries(tables);
    List<String> unmentioned = tables.links().unmentioned(vaultId, LIMIT);
    List<Dangling> dangling = named ? names.dangling(vaultId, visible, brokenNames, LIMIT) : null;
    List<NamedReference> found =
        named
            ? new NamedQueries(tables, visible).in(vaultId, NamedQueries.After.START, LIMIT)
            : null;
    List<Dangling> ambiguous = named ? names.ambiguous(vaultId, LIMIT) : null;
    List<UsageMessages.SkillUsage> unused = new UnusedSkills(reading, vaultId).list(LIMIT);
    return new LinkReport(
        new ReferenceViews(reading, vaultId).byCause(broken),
        deprecated(vaultId),
        brokenMentions(vaultId),
        reading.nodes(unmentioned).values().stream()
            .map(Ends::of)
            .sorted(Comparator.comparing(End::address))
            .toList(),
        dangling,
        found == null ? null : found.stream().filter(one -> !one.staysInItsSkill()).toList(),
        ambiguous,
        (int)
            tables.uses().of(vaultId).stream()
                .filter(use -> !visible.contains(use.usedVaultId()))
                .count(),
        hiddenEndedUses(vaultId),
        brokenElsewhere(vaultId),
        unused,
        ReferenceViews.fitting(broken).size() < broken.size()
            || Stream.of(broken, unmentioned, dangling, found, ambiguous, unused)
                .anyMatch(list -> list != null && list.size() >= LIMIT));
  }

  private List<LinkReport.BrokenElsewhere> brokenElsewhere(String vaultId) {
    List<LinkReport.BrokenElsewhere> found = new ArrayList<>();
    int room = LIMIT;
    for (String id : reading.tables().references().brokenFromOutside(vaultId, LIMIT)) {
      HistoryQueries.Version last = reading.lastVersion(id, null);
      Impact impact = new Impacts(reading).of(last, null);
      List<ReferenceView> places =
          impact.broken().stream()
              .filter(group -> !group.cause().startsWith("use_"))
              .flatMap(group -> group.references().stream())
              .filter(one -> one.sourceVault() != null)
              .limit(room)
              .toList();
      if (!places.isEmpty() || impact.unseenBroken().total() > 0) {
        found.add(new LinkReport.BrokenElsewhere(id, last.slug(), places, impact.unseenBroken()));
        room -= 1 + places.size();
      }
      if (room <= 0) {
        break;
      }
    }
    found.sort(Comparator.comparing(LinkReport.BrokenElsewhere::skill));
    return found;
  }

  /**
   * Which of the dangling names led there is not told, since that would tell what those vaults
   * hold.
   */
  private int hiddenEndedUses(String vaultId) {
    Set<String> visible = reading.caller().vaultIds();
    long ended =
        reading.tables().uses().formerlyUsed(vaultId).stream()
            .filter(id -> !visible.contains(id))
            .count();
    return ended == 0
            || new DanglingQueries(reading.tables())
                .dangling(vaultId, visible, Set.of(), 1)
                .isEmpty()
        ? 0
        : (int) ended;
  }

  private List<BrokenLink> brokenMentions(String vaultId) {
    return new Links(reading)
        .broken(
            reading.tables().links().broken(vaultId, LIMIT).stream()
                .map(
                    row ->
                        new BrokenMention(
                            Nodes.resource(vaultId, row.sourceSkillId(), row.sourceId()),
                            Nodes.resource(vaultId, row.targetSkillId(), row.targetId()),
                            row.mentions()))
                .toList());
  }

  /**
   * The vault's own with all that uses them, and those of other vaults with what uses them here.
   */
  private List<LinkReport.StillUsed> deprecated(String vaultId) {
    ReferenceQueries queries = reading.tables().references();
    ReferenceViews views = new ReferenceViews(reading, vaultId);
    List<LinkReport.StillUsed> found = new ArrayList<>();
    int room = LIMIT;
    for (String id :
        queries.withFrontmatter(Deprecation.WORD, vaultId, queries.foreignTargets(vaultId))) {
      Skill skill = room <= 0 ? null : reading.visible(id);
      DeprecationNote note = skill == null ? null : new Deprecations(reading).of(skill);
      if (skill != null && note != null) {
        Impact impact =
            skill.vaultId().equals(vaultId)
                ? new Impacts(reading).of(reading.lastVersion(id, null), null)
                : new Impact(
                    views.of(
                        queries.to(id, Set.of(vaultId, skill.vaultId()), LIMIT).stream()
                            .filter(row -> row.vaultId().equals(vaultId))
                            .toList(),
                        row -> null),
                    List.of(),
                    Impact.Unseen.NONE,
                    Impact.Unseen.NONE,
                    true);
        room -= 1 + impact.references().size();
        found.add(
            new LinkReport.StillUsed(
                id,
                views.address(skill.vaultId(), skill.slug()),
                note,
                impact,
                impact.references().stream().anyMatch(one -> one.sourceVault() == null)
                    ? views.move(skill.vaultId(), skill.slug(), note, vaultId)
                    : null));
      }
    }
    found.sort(Comparator.comparing(LinkReport.StillUsed::skill));
    return found;
  }
}

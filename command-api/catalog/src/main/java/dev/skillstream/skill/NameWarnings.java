package dev.skillstream.skill;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Caller;
import dev.skillstream.history.History;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.link.Impacts;
import dev.skillstream.message.BrokenReferences;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Impact;
import dev.skillstream.message.ReferenceView;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.wire.GraphWords;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says what a change of a skill's slug or name does to the texts that name skills. */
public record NameWarnings(Reading reading) {
  private static final int LISTED = 20;

  /** Of a skill's latest version. Nearly always there are none, and then it costs one look-up. */
  public static List<String> of(Reads reads, Caller caller, String skillId) {
    return of(reads, caller, reading -> reading.lastVersion(skillId, null));
  }

  private static List<String> of(
      Reads reads, Caller caller, Function<Reading, HistoryQueries.Version> which) {
    HistoryQueries.Version version =
        reads.<HistoryQueries.@Nullable Version>read(
            caller,
            reading -> {
              HistoryQueries.Version found = which.apply(reading);
              return new NameWarnings(reading).changesNames(found) ? found : null;
            });
    if (version == null) {
      return List.of();
    }
    // The write is done, so it must not fail for want of its warnings.
    if (!Impacts.awaitUsers(reads, caller, version.vaultId())) {
      return List.of(
          "the texts that name this skill could not be checked yet; `skillstream report` lists the"
              + " names that lead nowhere");
    }
    return reads.read(caller, reading -> new NameWarnings(reading).of(version));
  }

  /** Of the version that a command wrote; none if it wrote nothing. */
  public static List<String> of(Reads reads, Caller caller, Outcome outcome) {
    if (!outcome.getChanged()) {
      return List.of();
    }
    return of(
        reads,
        caller,
        reading -> {
          HistoryQueries.Version latest = reading.lastVersion(outcome.getIds().get(0), null);
          HistoryQueries history = reading.tables().history();
          return latest.sequence() <= outcome.getSequence()
              ? latest
              : requireNonNull(
                  history.version(
                      latest.skillId(),
                      history.versionAt(latest.skillId(), outcome.getSequence())));
        });
  }

  private boolean changesNames(HistoryQueries.Version version) {
    return version.action().equals("restored")
        || (Stream.of(version.changed().split(",", -1))
                .anyMatch(Set.of("slug", "name", "metadata")::contains)
            && !namesAt(version, version.version() - 1)
                .equals(namesAt(version, version.version())));
  }

  private Set<String> namesAt(HistoryQueries.Version version, int number) {
    return namesOf(History.at(reading, version.skillId(), number).visible(version.skillId()));
  }

  private List<String> of(HistoryQueries.Version version) {
    String id = version.skillId();
    boolean restored = version.action().equals("restored");
    Set<String> before = namesAt(version, version.version() - (restored ? 2 : 1));
    Set<String> after = namesAt(version, version.version());
    List<String> warnings = new ArrayList<>();
    Impact impact = new Impacts(reading).of(version, null);
    for (BrokenReferences broken : impact.broken()) {
      // A restore under another slug leaves broken what the deletion broke.
      if (restored
          ? !broken.cause().startsWith("use_")
          : broken.sequence() == version.sequence() && broken.cause().equals("renamed")) {
        broken.references().stream()
            .collect(
                Collectors.groupingBy(
                    ReferenceView::target,
                    TreeMap::new,
                    Collectors.mapping(ReferenceView::place, Collectors.toList())))
            .forEach(
                (name, places) ->
                    warnings.add(
                        "the skill is no longer called \""
                            + name
                            + "\", which is still used at "
                            + listed(places)
                            + "; `skillstream rename` rewrites such places"));
      }
    }
    if (!after.containsAll(before) && impact.unseenBroken().total() > 0) {
      warnings.add(
          "references by a former name are broken in other vaults: "
              + String.join("; ", impact.unseenBroken().lines()));
    }
    for (String name : after) {
      List<NamedQueries.Claim> others = others(version.vaultId(), id, name);
      if ((restored || !before.contains(name)) && others.size() == 1 && !others.get(0).isSlug()) {
        places(version.vaultId(), name)
            .ifPresent(
                places ->
                    warnings.add(
                        "\""
                            + name
                            + "\" is also a name of "
                            + slugOf(others)
                            + ", and no longer leads there at "
                            + places));
      }
    }
    return warnings;
  }

  /**
   * Before a rename.
   *
   * @throws Failure if the new slug would take over the references to another skill
   */
  List<String> ofRename(String vaultId, String id, Set<String> names, String slug) {
    List<String> warnings = new ArrayList<>();
    List<NamedQueries.Claim> owners = others(vaultId, id, slug);
    Optional<String> used = names.contains(slug) ? Optional.empty() : places(vaultId, slug);
    if (used.isPresent() && owners.size() == 1 && !owners.get(0).isSlug()) {
      throw new Failure(
          Failure.Kind.CONFLICT,
          "\""
              + slug
              + "\" is a name of "
              + slugOf(owners)
              + ", and the references to it at "
              + used.get()
              + " would come to mean this skill; choose another slug, or rename that skill first");
    }
    used.ifPresent(
        places ->
            warnings.add(
                "\""
                    + slug
                    + "\" is already used at "
                    + places
                    + ", which will now mean this skill"));
    HistoryQueries.Version last = reading.lastVersion(id, null);
    if (!last.slug().equals(slug)) {
      namedInOtherVaults(last)
          .ifPresent(
              places ->
                  warnings.add(
                      "a rename changes only this vault, so the old name would break in those that"
                          + " use it: "
                          + places
                          + "; to give them time, duplicate the skill under the new slug and"
                          + " deprecate this one"));
    }
    for (String name : names) {
      List<NamedQueries.Claim> others = others(vaultId, id, name);
      if (others.size() == 1 && !name.equals(slug)) {
        warnings.add("where \"" + name + "\" is left, it will mean " + slugOf(others));
      }
    }
    return warnings;
  }

  private List<NamedQueries.Claim> others(String vaultId, String id, String name) {
    return new NamedQueries(reading.tables())
        .claims(vaultId, name).stream().filter(claim -> !claim.skillId().equals(id)).toList();
  }

  private String slugOf(List<NamedQueries.Claim> claims) {
    return reading.lastVersion(claims.get(0).skillId(), null).slug();
  }

  private Optional<String> namedInOtherVaults(HistoryQueries.Version last) {
    Impacts impacts = new Impacts(reading);
    List<String> places =
        impacts.of(last, null).references().stream()
            .filter(one -> one.sourceVault() != null && one.kind().equals(GraphWords.NAMED))
            .map(ReferenceView::place)
            .toList();
    List<String> parts =
        Stream.concat(
                places.isEmpty() ? Stream.empty() : Stream.of(listed(places)),
                impacts.unseenNames(last).lines().stream())
            .toList();
    return parts.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", parts));
  }

  private Optional<String> places(String vaultId, String name) {
    List<String> places = new NamedQueries(reading.tables()).placesOf(vaultId, name, LISTED + 1);
    return places.isEmpty() ? Optional.empty() : Optional.of(listed(places));
  }

  private static String listed(List<String> places) {
    return places.stream().limit(LISTED).collect(Collectors.joining(", "))
        + (places.size() > LISTED ? " and more places" : "");
  }

  private static Set<String> namesOf(@Nullable Skill skill) {
    return skill == null
        ? Set.of()
        : Stream.concat(Stream.of(skill.slug()), SkillTexts.aliasesOf(skill).stream())
            .collect(Collectors.toCollection(TreeSet::new));
  }
}

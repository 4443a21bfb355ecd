package dev.skillstream.link;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Caller;
import dev.skillstream.message.BrokenReferences;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Impact;
import dev.skillstream.message.ReferenceView;
import dev.skillstream.metering.UsageFigures;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.naming.Meaning;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.ReferenceQueries;
import dev.skillstream.query.ReferenceQueries.Row;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.query.UseQueries;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Reserved;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers "what depends on this" for one reader. A reference is shown to those who can read both
 * its ends. The managers of its target's vault get a count of the others, and nothing of their
 * texts.
 */
public record Impacts(Reading reading) {
  static final int LIMIT = 10_000;

  /**
   * Reads once the names of the caller's vaults, and of all that use this skill's vault, are
   * indexed. It does not fail if that takes too long, since it also answers a write that is already
   * done.
   *
   * @param file a path, for the references to that file alone
   */
  public static Impact of(Reads reads, Caller caller, String skillId, @Nullable String file) {
    boolean current =
        awaitUsers(
            reads,
            caller,
            reads.read(caller, reading -> reading.lastVersion(skillId, null)).vaultId());
    return reads.read(
        caller,
        reading -> {
          HistoryQueries.Version last = reading.lastVersion(skillId, null);
          Impact found = new Impacts(reading).of(last, file);
          return new Impact(
              found.references(),
              found.broken(),
              found.unseen(),
              found.unseenBroken(),
              current && found.complete(),
              file == null ? new UsageFigures(reading).reachOf(last, found.references()) : null);
        });
  }

  /** False if the index does not show the names of this vault and of those that use it in time. */
  public static boolean awaitUsers(Reads reads, Caller caller, String vaultId) {
    Set<String> vaultIds = new HashSet<>(Set.of(vaultId));
    reads
        .read(caller, reading -> reading.tables().uses().usersOf(vaultId))
        .forEach(use -> vaultIds.add(use.vaultId()));
    return reads.awaitNames(vaultIds);
  }

  /** For a skill's last version, which may be its deletion. */
  public Impact of(HistoryQueries.Version last, @Nullable String file) {
    ReferenceQueries queries = reading.tables().references();
    Set<String> visible = reading.caller().vaultIds();
    ReferenceViews views = new ReferenceViews(reading, last.vaultId());
    List<Row> live =
        file == null
            ? queries.to(last.skillId(), visible, LIMIT + 1)
            : queries.toFile(fileAt(last, file), visible, LIMIT + 1);
    List<Row> broken =
        file == null ? queries.brokenTo(last.skillId(), visible, LIMIT + 1) : List.of();
    NamedQueries names = new NamedQueries(reading.tables());
    return new Impact(
        views.of(
            live.stream().limit(LIMIT).toList(),
            row -> file == null ? instead(names, views, row) : null),
        views.byCause(broken),
        unseen(last.vaultId(), () -> queries.countTo(last.skillId(), file)),
        file == null
            ? unseen(last.vaultId(), () -> queries.countBrokenTo(last.skillId()))
            : Impact.Unseen.NONE,
        live.size() <= LIMIT && ReferenceViews.fitting(broken).size() == broken.size());
  }

  /** Of the references that are only counted, those that a rename would break. */
  public Impact.Unseen unseenNames(HistoryQueries.Version last) {
    return unseen(last.vaultId(), () -> reading.tables().references().countNamesTo(last.skillId()));
  }

  private static final int MAX_LOSSES = 2_500;

  /** What a change takes from a skill: all of it, its slug, or some files by their paths. */
  public record Loss(String skillId, boolean deleted, boolean renamed, List<String> files) {}

  /**
   * The references that a change of several skills would break. {@code remaining} leaves out those
   * that it removes itself.
   */
  public Impact ofLosses(List<Loss> losses, Predicate<ReferenceView> remaining) {
    List<Impact> parts = losses.stream().limit(MAX_LOSSES).flatMap(this::of).toList();
    return new Impact(
        parts.stream()
            .flatMap(part -> part.references().stream())
            .filter(remaining)
            .distinct()
            .toList(),
        List.of(),
        parts.stream().map(Impact::unseen).reduce(Impact.Unseen.NONE, Impact.Unseen::plus),
        Impact.Unseen.NONE,
        losses.size() <= MAX_LOSSES && parts.stream().allMatch(Impact::complete));
  }

  private Stream<Impact> of(Loss loss) {
    HistoryQueries.Version now = reading.lastVersion(loss.skillId, null);
    if (loss.deleted) {
      return Stream.of(of(now, null));
    }
    Stream<Impact> ofFiles = loss.files.stream().map(path -> of(now, path));
    if (!loss.renamed) {
      return ofFiles;
    }
    Impact names = of(now, null).from(one -> one.kind().equals(GraphWords.NAMED));
    return Stream.concat(
        ofFiles,
        Stream.of(
            new Impact(
                names.references(),
                List.of(),
                unseenNames(now),
                Impact.Unseen.NONE,
                names.complete())));
  }

  /** The broken references of one skill's own. */
  public List<BrokenReferences> brokenFrom(Skill skill) {
    return new ReferenceViews(reading, skill.vaultId())
        .byCause(
            reading.tables().references().brokenFrom(skill, reading.caller().vaultIds(), LIMIT));
  }

  private Resource fileAt(HistoryQueries.Version last, String path) {
    return reading.files(reading.skill(last.skillId(), null)).stream()
        .filter(file -> file.path().equals(path))
        .findAny()
        .orElseThrow(() -> Failure.notFound("Resource"));
  }

  private @Nullable String instead(NamedQueries names, ReferenceViews views, Row row) {
    if (!row.basis().equals(GraphWords.NAMED)) {
      return null;
    }
    Meaning<Skill> meaning =
        names.meaningWithout(row.targetSkillId(), row.sourceSkillId(), row.ordinal());
    Skill other = meaning.skill();
    if (other == null) {
      return meaning.kind() == Meaning.Kind.AMBIGUOUS ? "one of several skills" : null;
    }
    return reading.caller().canRead(other.vaultId())
        ? views.address(other.vaultId(), other.slug())
        : null;
  }

  private Impact.Unseen unseen(String vaultId, Supplier<List<ReferenceQueries.Count>> counts) {
    Caller caller = reading.caller();
    Map<String, Integer> byVault =
        !caller.vault(vaultId).manages()
            ? Map.of()
            : counts.get().stream()
                .filter(count -> !caller.canRead(count.vaultId()))
                .collect(
                    Collectors.toMap(
                        ReferenceQueries.Count::vaultId, ReferenceQueries.Count::references));
    if (byVault.isEmpty()) {
      return Impact.Unseen.NONE;
    }
    UseQueries uses = reading.tables().uses();
    List<Impact.InVault> using =
        uses
            .names(
                uses.usersOf(vaultId).stream()
                    .map(UseQueries.Use::vaultId)
                    .filter(byVault::containsKey)
                    .toList())
            .stream()
            .map(
                vault ->
                    new Impact.InVault(
                        vault.id(),
                        vault.slug().equals(Reserved.PERSONAL_VAULT_SLUG)
                            ? vault.name()
                            : vault.slug(),
                        requireNonNull(byVault.get(vault.id()))))
            .toList();
    return new Impact.Unseen(
        using,
        byVault.values().stream().mapToInt(Integer::intValue).sum()
            - using.stream().mapToInt(Impact.InVault::references).sum());
  }
}

package dev.skillstream.cli.graph;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.StoredFinding;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Wording;
import dev.skillstream.screening.Sighting;
import dev.skillstream.wire.VersionRanges;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints the secrets and the hidden text of a vault, and the purge that would erase each. */
final class SecretReport {
  /** A purge leaves these as they are. */
  private static final Set<String> FOR_GOOD = Set.of("slug", "path", StoredFinding.LINK);

  private SecretReport() {}

  /** Returns whether anything was found. */
  static boolean show(Session session, String vault) throws IOException {
    List<StoredFinding> found =
        new ArrayList<>(
            session.api().all(Address.of("vaults", vault, "secrets"), StoredFinding.class));
    found.sort(
        Comparator.comparing(StoredFinding::slug)
            .thenComparing(StoredFinding::skillId)
            .thenComparingInt(one -> versionsOf(List.of(one)).last()));
    session.show(
        found,
        () -> {
          session.terminal.table(
              groups(
                      found,
                      one ->
                          List.of(
                              one.skillId(),
                              one.fingerprint(),
                              one.field(),
                              String.valueOf(one.file())))
                  .map(SecretReport::row)
                  .toList());
          session.terminal.note(
              Wording.count(distinct(found, Sighting.SECRET), "secret")
                  + ", "
                  + Wording.count(distinct(found, Sighting.HIDDEN_TEXT), "hidden text"));
          groups(
                  found.stream().filter(one -> one.code().equals(Sighting.SECRET)).toList(),
                  one -> List.of(one.skillId()))
              .forEach(ofSkill -> advise(session, ofSkill));
        });
    return !found.isEmpty();
  }

  private static Stream<List<StoredFinding>> groups(
      List<StoredFinding> found, Function<StoredFinding, List<String>> key) {
    Map<List<String>, List<StoredFinding>> groups =
        found.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    return groups.values().stream();
  }

  /** One thing at one place, with its line in the latest version that has it. */
  private static List<String> row(List<StoredFinding> same) {
    StoredFinding last = same.get(same.size() - 1);
    String place =
        last.line() != null
            ? last.file() + ":" + last.line()
            : (last.file() == null ? "" : last.file() + " ") + "(" + last.field() + ")";
    String versions = versionsOf(same).toString();
    return List.of(
        last.code(),
        last.slug(),
        place,
        (versions.isEmpty() ? "" : "v" + versions + " ")
            + (same.stream().anyMatch(StoredFinding::current) ? "present" : "past"),
        last.fingerprint());
  }

  private static void advise(Session session, List<StoredFinding> ofSkill) {
    List<StoredFinding> erasable =
        ofSkill.stream().filter(one -> !FOR_GOOD.contains(one.field())).toList();
    StoredFinding any = ofSkill.get(0);
    session.terminal.note(
        any.slug()
            + ": revoke it"
            + (erasable.stream().anyMatch(StoredFinding::current)
                ? ", remove it from the skill"
                : "")
            + (erasable.isEmpty()
                ? ""
                : ", then run `skillstream purge "
                    + any.skillId()
                    + " --versions "
                    + versionsOf(erasable)
                    + "`")
            + (erasable.size() < ofSkill.size()
                ? "; no purge erases a slug, a path or a link's note"
                : ""));
  }

  private static VersionRanges versionsOf(List<StoredFinding> found) {
    return new VersionRanges(
        found.stream()
            .flatMap(one -> Stream.of(one.versions().split(",", -1)))
            .flatMap(range -> Stream.ofNullable(VersionRanges.parse(range)))
            .flatMap(parsed -> parsed.ranges().stream())
            .toList());
  }

  private static long distinct(List<StoredFinding> found, String code) {
    return found.stream()
        .filter(one -> one.code().equals(code))
        .map(StoredFinding::fingerprint)
        .distinct()
        .count();
  }
}

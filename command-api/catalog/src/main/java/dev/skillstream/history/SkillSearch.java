package dev.skillstream.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.message.StoredFinding;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.PurgeQueries;
import dev.skillstream.query.SecretQueries;
import dev.skillstream.query.SkillPast;
import dev.skillstream.screening.Allowances;
import dev.skillstream.screening.Screen;
import dev.skillstream.screening.Sighting;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.VersionRanges;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One skill's part in a {@link SecretSearch}. What its latest frontmatter allows is left out. */
final class SkillSearch {
  private final HistoryQueries.Version latest;
  private final Set<String> allowed;

  /** Where each content stands, by its hash. */
  private final NavigableMap<String, List<SkillPast.Span>> contents = new TreeMap<>();

  /** The lines of the frontmatter block, from the version on that has it. */
  private final NavigableMap<Integer, Integer> headerLines = new TreeMap<>(Map.of(0, 0));

  private final Map<Whereabouts, List<VersionRanges.Range>> inFields = new LinkedHashMap<>();
  private long sizeOfFields;

  private record Whereabouts(Sighting sighting, String field, @Nullable String file) {}

  /** Reads all but the contents. {@code withFields} is false where an earlier page had them. */
  SkillSearch(Sql sql, String skillId, boolean withFields) {
    latest = requireNonNull(new HistoryQueries(sql).latest(skillId));
    allowed =
        Allowances.in(
            requireNonNull(new PurgeQueries(sql).fields(skillId, latest.version())).frontmatter());
    new SkillPast(sql, skillId)
        .forEach(
            span -> {
              if (span.field().equals("header")) {
                headerLines.put(span.first(), (int) span.value().lines().count());
              }
              if (span.field().equals(SkillPast.CONTENT)) {
                contents.computeIfAbsent(span.value(), hash -> new ArrayList<>()).add(span);
              } else if (withFields) {
                read(span);
              }
            });
    if (withFields) {
      new SecretQueries(sql)
          .subjects(
              skillId,
              commit -> {
                String text = commit.author() + "\n" + commit.subject();
                read(new SkillPast.Span(null, "commit", text, commit.version(), commit.version()));
                return true;
              });
    }
  }

  private void read(SkillPast.Span span) {
    sizeOfFields += span.value().length();
    for (Sighting seen : scan(Screen.unescaped(span.value()).getBytes(UTF_8))) {
      // A field has no lines that a reader could look for.
      Sighting anywhere = new Sighting(seen.code(), seen.kind(), seen.fingerprint(), 1);
      inFields
          .computeIfAbsent(
              new Whereabouts(anywhere, span.field(), span.file()), spot -> new ArrayList<>())
          .add(rangeOf(span));
    }
  }

  long sizeOfFields() {
    return sizeOfFields;
  }

  List<StoredFinding> inFields() {
    List<StoredFinding> found = new ArrayList<>();
    inFields.forEach((spot, ranges) -> found.add(finding(spot, null, new VersionRanges(ranges))));
    return found;
  }

  Collection<String> hashesAfter(String hash) {
    return contents.tailMap(hash, false).keySet();
  }

  /** Lines are those of the file as it is exported. */
  List<StoredFinding> inContent(String hash, byte[] content) {
    List<Sighting> sightings = scan(content);
    List<StoredFinding> found = new ArrayList<>();
    requireNonNull(contents.get(hash)).stream()
        .collect(
            Collectors.groupingBy(
                span -> Objects.toString(span.file()),
                TreeMap::new,
                Collectors.mapping(SkillSearch::rangeOf, Collectors.toList())))
        .forEach(
            (file, ranges) -> {
              VersionRanges versions = new VersionRanges(ranges);
              int offset =
                  file.equals(SkillPast.MAIN_FILE)
                      ? requireNonNull(headerLines.floorEntry(versions.last())).getValue()
                      : 0;
              sightings.forEach(
                  seen ->
                      found.add(
                          finding(
                              new Whereabouts(seen, SkillPast.CONTENT, file),
                              seen.line() + offset,
                              versions)));
            });
    return found;
  }

  List<StoredFinding> inLink(String text, boolean current) {
    return scan(text.getBytes(UTF_8)).stream()
        .map(seen -> finding(new Whereabouts(seen, StoredFinding.LINK, null), null, "", current))
        .toList();
  }

  private List<Sighting> scan(byte[] bytes) {
    return Screen.scan(bytes, seen -> !allowed.contains(seen.fingerprint()));
  }

  private static VersionRanges.Range rangeOf(SkillPast.Span span) {
    return new VersionRanges.Range(span.first(), span.last());
  }

  private StoredFinding finding(Whereabouts spot, @Nullable Integer line, VersionRanges versions) {
    return finding(
        spot,
        line,
        versions.toString(),
        !latest.isDeletion() && versions.last() == latest.version());
  }

  private StoredFinding finding(
      Whereabouts spot, @Nullable Integer line, String versions, boolean current) {
    return new StoredFinding(
        latest.skillId(),
        Screen.masked(latest.slug()),
        spot.sighting.code(),
        spot.sighting.kind(),
        spot.sighting.fingerprint(),
        spot.field,
        spot.file == null ? null : Screen.masked(spot.file),
        line,
        versions,
        current);
  }
}

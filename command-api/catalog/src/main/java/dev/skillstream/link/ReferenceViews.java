package dev.skillstream.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.message.BrokenReferences;
import dev.skillstream.message.DeprecationNote;
import dev.skillstream.message.ReferenceView;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.PurgeQueries;
import dev.skillstream.query.ReferenceQueries.Row;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.read.Deprecations;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.GraphWords;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Words the rows of references for one reader: with the lines of mentions, and with the causes of
 * those that are broken.
 */
final class ReferenceViews {
  private static final Comparator<ReferenceView> BY_PLACE =
      Comparator.comparing((ReferenceView one) -> requireNonNullElse(one.sourceVault(), ""))
          .thenComparing(ReferenceView::sourceSlug)
          .thenComparing(one -> requireNonNullElse(one.sourcePath(), ""))
          .thenComparing(one -> requireNonNullElse(one.line(), 0))
          .thenComparing(ReferenceView::sentence);

  private final Reading reading;
  private final String homeVaultId;

  /** The places of other vaults than {@code homeVaultId} are given with their vault. */
  ReferenceViews(Reading reading, String homeVaultId) {
    this.reading = reading;
    this.homeVaultId = homeVaultId;
  }

  /** {@code instead} says where a row would lead without its target. */
  List<ReferenceView> of(List<Row> rows, Function<Row, @Nullable String> instead) {
    List<ReferenceView> views = new ArrayList<>();
    Map<String, Map<String, Deque<Integer>>> linesBySource = new HashMap<>();
    for (Row row : rows) {
      boolean mention = row.basis().equals(GraphWords.MENTION);
      Deque<Integer> lines =
          mention
              ? linesBySource
                  .computeIfAbsent(row.sourceId(), id -> mentionLines(row))
                  .getOrDefault(row.targetId(), new ArrayDeque<>())
              : new ArrayDeque<>(row.line() == 0 ? List.of() : List.of(row.line()));
      for (int place = 0; place < row.places(); place++) {
        views.add(
            new ReferenceView(
                row.basis(),
                row.kind(),
                row.required(),
                row.vaultId().equals(homeVaultId) ? null : slugOf(row.vaultId()),
                row.sourceSkillId(),
                row.sourceSlug(),
                row.sourcePath(),
                lines.poll(),
                address(row.targetVaultId(), row.targetName())
                    + (row.targetPath() == null ? "" : "/" + row.targetPath()),
                row.targetSkillId(),
                row.basis().equals(GraphWords.MANUAL) ? row.linkId() : null,
                instead.apply(row)));
      }
    }
    views.sort(BY_PLACE);
    return views;
  }

  /**
   * The first rows that fit into an answer. A row of broken mentions can stand for thousands of
   * places.
   */
  static List<Row> fitting(List<Row> rows) {
    int count = 0;
    for (int room = Impacts.LIMIT;
        count < rows.size() && rows.get(count).places() <= room;
        count++) {
      room -= rows.get(count).places();
    }
    return rows.subList(0, count);
  }

  /** The latest cause first. */
  List<BrokenReferences> byCause(List<Row> rows) {
    return fitting(rows).stream()
        .collect(
            Collectors.groupingBy(
                row ->
                    List.of(
                        row.cause(),
                        row.causeVaultId(),
                        row.causeSequence(),
                        isOfAUse(row) ? "" : row.targetSkillId())))
        .values()
        .stream()
        .map(this::group)
        .sorted(
            Comparator.comparing(BrokenReferences::time)
                .thenComparing(BrokenReferences::sequence)
                .reversed()
                .thenComparing(BrokenReferences::what))
        .toList();
  }

  String address(String vaultId, String slug) {
    return vaultId.equals(homeVaultId) ? slug : slugOf(vaultId) + "/" + slug;
  }

  /** How the reader moves one vault's references to a skill's replacement. Null if they cannot. */
  @Nullable String move(String vaultId, String slug, DeprecationNote note, String fromVaultId) {
    String vault = slugOf(vaultId) + "/";
    return note.replacedBy() != null
            && note.replacedBy().startsWith(vault)
            && reading.caller().vault(fromVaultId).manages()
        ? "`skillstream deprecate %s%s --rewrite --in %s` moves the certain ones"
            .formatted(vault, slug, slugOf(fromVaultId))
        : null;
  }

  private BrokenReferences group(List<Row> rows) {
    Row first = rows.get(0);
    HistoryQueries history = reading.tables().history();
    HistoryQueries.Logged command =
        requireNonNull(history.command(first.causeVaultId(), first.causeSequence()));
    HistoryQueries.Version target = requireNonNull(history.latest(first.targetSkillId()));
    return new BrokenReferences(
        first.cause(),
        what(rows, target),
        slugOf(command.vaultId()),
        command.sequence(),
        reading.tables().references().actorName(command.actor()),
        command.time(),
        mend(rows, target)
            + (rows.stream().anyMatch(row -> row.basis().equals(GraphWords.MANUAL))
                ? "; `skillstream link remove ID` gives up a manual link"
                : ""),
        of(rows, row -> null));
  }

  private String what(List<Row> rows, HistoryQueries.Version target) {
    Row first = rows.get(0);
    return switch (first.cause()) {
      case "deleted" -> address(target.vaultId(), slugAt(first, 0)) + " was deleted";
      case "renamed" ->
          slugAt(first, 1).equals(slugAt(first, 0))
              ? address(target.vaultId(), slugAt(first, 0)) + " lost the name " + first.targetName()
              : address(target.vaultId(), slugAt(first, 1)) + " was renamed to " + slugAt(first, 0);
      case "file_gone" ->
          address(target.vaultId(), target.slug())
              + " lost "
              + rows.stream()
                  .map(Row::targetPath)
                  .distinct()
                  .sorted()
                  .limit(3)
                  .collect(Collectors.joining(", "))
              + (rows.stream().map(Row::targetPath).distinct().count() > 3
                  ? " and more files"
                  : "");
      default ->
          "the use of "
              + slugOf(first.targetVaultId())
              + (first.cause().equals("use_lapsed") ? " lapsed" : " was ended");
    };
  }

  private String mend(List<Row> rows, HistoryQueries.Version target) {
    Row row = rows.get(0);
    String vault = slugOf(target.vaultId());
    if (isOfAUse(row)) {
      return "change these places, or run `skillstream vault use "
          + slugOf(row.vaultId())
          + " "
          + vault
          + "`";
    }
    if (target.isDeletion()) {
      DeprecationNote note = new Deprecations(reading).of(target);
      String move =
          note == null
              ? null
              : rows.stream()
                  .filter(one -> !one.basis().equals(GraphWords.MANUAL))
                  .map(Row::vaultId)
                  .distinct()
                  .flatMap(
                      from -> Stream.ofNullable(move(target.vaultId(), target.slug(), note, from)))
                  .findFirst()
                  .orElse(null);
      return (note == null || note.replacedBy() == null
              ? "change these places"
              : "use its replacement " + note.replacedBy() + " at these places")
          + (move == null ? "" : " (" + move + ")")
          + wayBack(target, target.sequence(), "restore " + vault + "/" + target.slug());
    }
    return (row.cause().equals("file_gone")
            ? "change these places"
            : "write " + target.slug() + " at these places")
        + wayBack(target, row.causeSequence(), "undo " + row.causeSequence() + " --vault " + vault);
  }

  /** Empty if what the target was before that sequence has been purged. */
  private String wayBack(HistoryQueries.Version target, long sequence, String command) {
    int before = reading.tables().history().versionAt(target.skillId(), sequence - 1);
    if (new PurgeQueries(reading.tables().sql()).isPurged(target.skillId(), before)) {
      return "";
    }
    return reading.caller().vault(target.vaultId()).manages()
        ? ", or run `skillstream " + command + "`"
        : ", or have a manager of "
            + slugOf(target.vaultId())
            + " run `skillstream "
            + command
            + "`";
  }

  /** The target's slug after the command that is the cause, or some commands earlier. */
  private String slugAt(Row row, int earlier) {
    HistoryQueries history = reading.tables().history();
    return requireNonNull(
            history.version(
                row.targetSkillId(),
                history.versionAt(row.targetSkillId(), row.causeSequence() - earlier)))
        .slug();
  }

  private static boolean isOfAUse(Row row) {
    return row.cause().startsWith("use_");
  }

  private String slugOf(String vaultId) {
    return reading.caller().vault(vaultId).slug();
  }

  /** By target id. Once an answer has loaded much, further mentions go without their lines. */
  private Map<String, Deque<Integer>> mentionLines(Row row) {
    SkillQueries skills = reading.tables().skills();
    Skill skill = reading.budget().isLarge() ? null : skills.byId(row.sourceSkillId());
    Map<String, Deque<Integer>> lines = new HashMap<>();
    if (skill != null) {
      boolean main = row.sourceId().equals(skill.id());
      String hash = main ? skill.markdownHash() : skills.hashOfResource(row.sourceId());
      String text =
          new String(requireNonNullElse(skills.content(skill.id(), hash), new byte[0]), UTF_8);
      int before =
          main
              ? (int) HeaderWriter.beforeBody(SkillTexts.headerOf(skill), text).lines().count()
              : 0;
      Mentions.persisted(text)
          .forEach(
              mention ->
                  lines
                      .computeIfAbsent(mention.value(), id -> new ArrayDeque<>())
                      .add(before + mention.line()));
    }
    return lines;
  }
}

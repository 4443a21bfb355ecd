package dev.skillstream.history;

import dev.skillstream.caller.Caller;
import dev.skillstream.message.ProposalView;
import dev.skillstream.query.CommandQueries;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.HistoryQueries.Version;
import dev.skillstream.query.TeamQueries;
import dev.skillstream.read.Deprecations;
import dev.skillstream.read.Reading;
import dev.skillstream.report.Wording;
import dev.skillstream.value.Node;
import dev.skillstream.value.NodeType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/** Says what one command did, as far as the caller may know it. */
public record ActivityWords(Reading reading, CommandQueries.Accepted command) {

  private static final int NAMED = 3;
  private static final int MAX_EXAMINED = 100;

  /** Of skills, links and purges, given the versions that the command made. */
  List<String> clauses(List<Version> versions) {
    List<String> clauses = new ArrayList<>();
    Map<String, List<Version>> byAction =
        versions.stream()
            .collect(
                Collectors.groupingBy(
                    version ->
                        isRename(version)
                            ? "renamed"
                            : deprecates(version, versions.size())
                                ? "deprecated"
                                : version.action()));
    List<Version> renamed = byAction.getOrDefault("renamed", List.of());
    List<Version> updated = byAction.getOrDefault("updated", List.of());
    // The numbers are the sender's word, so they are not let hide any skill that it changed.
    int rewritten = command.rewrittenSkills();
    boolean rewrote =
        renamed.size() == 1
            && command.rewrittenReferences() > 0
            && (rewritten == updated.size() || rewritten == updated.size() + 1);
    for (String action : List.of("created", "restored", "deprecated", "deleted")) {
      if (byAction.containsKey(action)) {
        clauses.add(action + " " + some(byAction.get(action), Version::slug));
      }
    }
    if (!renamed.isEmpty()) {
      clauses.add(
          "renamed "
              + some(renamed, version -> formerSlug(version) + " to " + version.slug())
              + (rewrote
                  ? ", and "
                      + Wording.count(command.rewrittenReferences(), "reference")
                      + " in "
                      + Wording.count(rewritten, "skill")
                  : ""));
    }
    if (!updated.isEmpty() && !rewrote) {
      clauses.add(
          "updated "
              + some(updated, Version::slug)
              + (versions.size() == 1 ? ": " + details(updated.get(0)) : ""));
    }
    addLinks(clauses, "added", true, "added %s");
    addLinks(clauses, "removed", true, "removed %s");
    if (versions.isEmpty()) {
      addLinks(clauses, "removed", false, "ended %s, by a deletion");
      addLinks(clauses, "added", false, "brought back %s");
      String purged = reading.tables().commands().skillPurgedBy(command);
      if (purged != null) {
        clauses.add("purged past versions of " + slugOf(purged, command.vaultId()));
      }
    }
    return clauses;
  }

  static String of(TeamQueries.AccessChange change, Caller caller) {
    String action = change.action();
    if (action.startsWith("proposal ")) {
      return action.substring("proposal ".length())
          + " proposal "
          + change.subject().substring(0, ProposalView.SHORT_ID);
    } else if (action.startsWith("use ")) {
      String other =
          caller.canRead(change.subject())
              ? caller.vault(change.subject()).slug()
              : "another vault";
      return action.equals("use began")
          ? "began to use " + other
          : action.equals("use ended")
              ? "stopped using " + other
              : "the use of " + other + " lapsed, since no manager can read it";
    }
    return action.startsWith("made ")
        ? "made " + change.subject() + action.substring("made".length())
        : change.subject().isEmpty() ? action : action + ": " + change.subject();
  }

  /** A skill or a file of a vault that the caller can read, as it was called at the time. */
  public String nameOf(Node node) {
    String slug = slugOf(node.getSkillId(), node.getVaultId());
    return node.getType() == NodeType.SKILL
        ? slug
        : slug + "/" + reading.tables().history().lastPath(node.getId());
  }

  private String slugOf(String skillId, String vaultId) {
    HistoryQueries history = reading.tables().history();
    boolean here = vaultId.equals(command.vaultId());
    Version version =
        here ? history.version(skillId, history.versionAt(skillId, command.sequence())) : null;
    version = version != null ? version : history.latest(skillId);
    return (here ? "" : reading.caller().vault(vaultId).slug() + "/")
        + (version == null ? skillId : version.slug());
  }

  private void addLinks(List<String> clauses, String action, boolean told, String sentence) {
    CommandQueries.Sample links =
        reading.tables().commands().links(command, action, told, reading.caller().vaultIds());
    if (links != null) {
      CommandQueries.ManualChange first = links.first();
      clauses.add(
          sentence.formatted(
              "the link from "
                  + nameOf(first.source())
                  + " to "
                  + nameOf(first.target())
                  + " ("
                  + first.kind()
                  + ")"
                  + (links.count() == 1
                      ? ""
                      : " and " + Wording.count(links.count() - 1, "other link"))));
    }
  }

  private static boolean isRename(Version version) {
    return fieldsOf(version).contains("slug");
  }

  /** It takes two look-ups, so a command as large as an import is not asked. */
  private boolean deprecates(Version version, int amongVersions) {
    IntPredicate isDeprecated =
        number ->
            Optional.ofNullable(
                    History.at(reading, version.skillId(), number).visible(version.skillId()))
                .map(Deprecations::written)
                .isPresent();
    return amongVersions <= MAX_EXAMINED
        && version.action().equals("updated")
        && fieldsOf(version).contains("frontmatter")
        && isDeprecated.test(version.version())
        && !isDeprecated.test(version.version() - 1);
  }

  private static List<String> fieldsOf(Version version) {
    return List.of(version.changed().split(",", -1));
  }

  private String formerSlug(Version version) {
    Version before = reading.tables().history().version(version.skillId(), version.version() - 1);
    return before == null ? version.skillId() : before.slug();
  }

  private String details(Version version) {
    List<String> details = new ArrayList<>();
    for (String field : fieldsOf(version)) {
      if (field.equals("resources")) {
        List<HistoryQueries.FileChange> files = reading.tables().history().fileChanges(version);
        if (files.size() > NAMED) {
          details.add(Wording.count(files.size(), "file"));
        } else {
          files.forEach(
              file ->
                  details.add(
                      file.path() + (file.action().equals("updated") ? "" : " " + file.action())));
        }
      } else {
        details.add(
            switch (field) {
              case "markdown" -> "text";
              case "header" -> "frontmatter";
              case "sourceUrl", "sourceIdentifier" -> "source";
              default -> field;
            });
      }
    }
    return details.stream().distinct().collect(Collectors.joining(", "));
  }

  /** "a, b and c", or "a, b, c and 9 more". */
  private static String some(List<Version> versions, Function<Version, String> name) {
    List<String> names =
        versions.stream().limit(NAMED).map(name).collect(Collectors.toCollection(ArrayList::new));
    if (versions.size() > NAMED) {
      names.add(String.format(Locale.ROOT, "%,d more", versions.size() - NAMED));
    }
    String last = names.remove(names.size() - 1);
    return names.isEmpty() ? last : String.join(", ", names) + " and " + last;
  }
}

package dev.skillstream.cli.repository;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.Mermaid;
import dev.skillstream.finding.Finding;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.remote.Codec;
import dev.skillstream.review.Review;
import dev.skillstream.wire.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code validate} found, in the forms that CI systems read. Users' text stays text in each.
 *
 * @param since null unless a change was reviewed
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record ValidationResult(boolean valid, int skills, List<Finding> problems, @Nullable Since since) {
  private static final int ROWS = 100;
  private static final int EDGES = 40;

  /** The parts of a {@link Review} besides its findings. */
  record Since(String base, int oldProblems, int fixed, List<Review.Changed> changed) {}

  /**
   * GitHub's workflow commands, which become annotations. {@code folder} leads to the skills from
   * the repository's top. A step keeps ten annotations of a level, and only logs the message of the
   * others, so each message has its place too.
   */
  String github(String folder) {
    return problems.stream()
        .map(problem -> problem.under(folder))
        .map(
            problem ->
                "::"
                    + level(problem, "notice")
                    + " "
                    + (problem.file() == null ? "" : "file=" + property(problem.file()) + ",")
                    + (problem.line() == null ? "" : "line=" + problem.line() + ",")
                    + "title="
                    + problem.code()
                    + "::"
                    + data(problem.file() == null ? "" : problem.place() + ": ")
                    + data(sentence(problem))
                    + "\n")
        .collect(Collectors.joining());
  }

  private static String data(String text) {
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A");
  }

  private static String property(String text) {
    return data(text).replace(":", "%3A").replace(",", "%2C");
  }

  /** SARIF 2.1.0, for code scanning. */
  String sarif(String folder) {
    List<Map<String, Object>> results = new ArrayList<>();
    for (Finding found : problems) {
      Finding problem = found.under(folder);
      Map<String, Object> location =
          Map.of(
              "artifactLocation",
              Map.of("uri", FilePaths.urlEncoded(requireNonNullElse(problem.file(), "."))),
              "region",
              Map.of("startLine", requireNonNullElse(problem.line(), 1)));
      // In a SARIF message, brackets make a link and braces a placeholder.
      String text =
          sentence(problem).replaceAll("[\\\\\\[\\]]", "\\\\$0").replaceAll("[{}]", "$0$0");
      results.add(
          Map.of(
              "ruleId",
              problem.code(),
              "level",
              level(problem, "note"),
              "message",
              Map.of("text", text),
              "locations",
              List.of(Map.of("physicalLocation", location))));
    }
    Map<String, Object> driver =
        Map.of(
            "name",
            "skillstream",
            "version",
            Help.version(),
            "rules",
            problems.stream().map(Finding::code).distinct().sorted().map(SarifRules::of).toList());
    return Codec.text(
            Map.of(
                "$schema",
                "https://json.schemastore.org/sarif-2.1.0.json",
                "version",
                "2.1.0",
                "runs",
                List.of(Map.of("tool", Map.of("driver", driver), "results", results))))
        + "\n";
  }

  /** A comment for a pull request. */
  String markdown(String folder, String headline) {
    StringBuilder text = new StringBuilder("### Skills: " + headline + "\n");
    if (!problems.isEmpty()) {
      text.append("\n| | Where | What |\n|---|---|---|\n");
      problems.stream()
          .limit(ROWS)
          .map(problem -> problem.under(folder))
          .forEach(
              problem ->
                  text.append(
                      "| "
                          + level(problem, "note")
                          + " | "
                          + code(
                              requireNonNullElse(problem.file(), ".")
                                  + (problem.line() == null ? "" : ":" + problem.line()))
                          + " | "
                          + code(sentence(problem))
                          + " |\n"));
      text.append(problems.size() > ROWS ? "\nAnd " + (problems.size() - ROWS) + " more.\n" : "");
    }
    if (since != null && !since.changed.isEmpty()) {
      text.append("\n```mermaid\n").append(picture(since.changed)).append("```\n");
    }
    return text.toString();
  }

  /** In a code span nothing is markup, and nobody is notified by an @. */
  private static String code(String text) {
    return "` "
        + text.replaceAll("\\p{Cntrl}", " ")
            .replace('`', '\'')
            .replace("\\|", "\\ |")
            .replace("|", "\\|")
        + " `";
  }

  /** The changed skills, and those that refer to them. */
  private static String picture(List<Review.Changed> changed) {
    Mermaid picture = new Mermaid();
    changed.stream()
        .limit(EDGES)
        .forEach(skill -> picture.node(skill.skill(), skill.skill() + " (" + skill.status() + ")"));
    Stream.concat(
            changed.stream()
                .limit(EDGES)
                .flatMap(
                    skill ->
                        skill.broken().stream()
                            .map(from -> List.of(from, skill.skill(), "broken"))),
            changed.stream()
                .limit(EDGES)
                .flatMap(
                    skill ->
                        skill.dependents().stream().map(from -> List.of(from, skill.skill(), ""))))
        .limit(EDGES)
        .forEach(edge -> picture.edge(edge.get(0), edge.get(1), edge.get(2)));
    return picture.text();
  }

  private static String sentence(Finding problem) {
    return problem.message()
        + (problem.mention() == null ? "" : ": " + problem.mention())
        + (problem.fix() == null ? "" : " (" + problem.fix() + ")");
  }

  private static String level(Finding problem, String lowest) {
    return problem.isAtLeast(Finding.Severity.WARNING) ? Words.of(problem.severity()) : lowest;
  }
}

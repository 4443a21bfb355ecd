package dev.skillstream.cli.repository;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Describes the codes of findings, as GitHub's code scanning requires of each rule. */
final class SarifRules {
  private static final Map<String, List<String>> KNOWN =
      Map.of(
          "broken-name",
          List.of(
              "A text names a skill that the change removed or renamed.",
              "Bring the skill back, reword the text, or run `skillstream validate --since` with"
                  + " --fix."),
          "broken-path",
          List.of(
              "A link or a path leads to something that the change removed or moved.",
              "Bring the file back, correct the path, or run `skillstream validate --since` with"
                  + " --fix."),
          "dead-link",
          List.of(
              "A link leads to no file of the repository.", "Add the file, or correct the link."),
          "dangling-name",
          List.of(
              "A text sends its reader to a skill that the collection does not have.",
              "Add the skill, or list the name under metadata.ignore-names in the frontmatter."),
          "ambiguous-name",
          List.of("A name could mean the skills of several plugins.", "Write it as plugin:skill."),
          "secret",
          List.of(
              "A file holds a private key, or a token in a provider's exact format.",
              "Remove it and revoke it. If it is harmless, list its fingerprint under"
                  + " metadata.allow-findings in the frontmatter."),
          "hidden-text",
          List.of(
              "A file holds invisible characters, by which a model reads what a person does not"
                  + " see.",
              "Remove them. If they are harmless, list their fingerprint under"
                  + " metadata.allow-findings in the frontmatter."),
          "conflict-marker",
          List.of(
              "A merge left both sides of a conflict in a file.",
              "Keep one side, and remove the three markers."));

  private SarifRules() {}

  static Map<String, Object> of(String code) {
    String title =
        code.substring(0, 1).toUpperCase(Locale.ROOT) + code.substring(1).replace('-', ' ');
    List<String> texts =
        KNOWN.getOrDefault(
            code,
            List.of(
                "A skill's folder has a finding of the kind " + code + ".",
                "The message of each result says what was found, and how to mend it."));
    return Map.of(
        "id",
        code,
        "shortDescription",
        Map.of("text", title),
        "fullDescription",
        Map.of("text", texts.get(0)),
        "help",
        Map.of("text", texts.get(1)));
  }
}

package dev.skillstream.skill;

import static java.util.Objects.requireNonNull;

import dev.skillstream.mentions.NamedForm;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.message.Failure;
import dev.skillstream.read.Reading;
import dev.skillstream.screening.Screen;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An editor's text, in which a name that was typed or pasted is a mention like one that was picked.
 *
 * @param stored the text in its stored form
 * @param refusals the names that mean nothing or several things, and so must not be saved
 * @param remarks the names that stay text, since the stored text had them as text before
 */
public record TypedMentions(
    String stored, List<Failure.Detail> refusals, List<Failure.Detail> remarks) {
  /**
   * Looks up the names that {@code form} has no token for, among the skills and files of a vault.
   *
   * @param skillId empty for a new skill
   * @param before the stored text that the editing began from
   */
  public static TypedMentions of(
      Reading reading, String vault, String skillId, NamedForm form, String before) {
    Set<String> asText =
        new NamedForm(before, Map.of())
            .uses().stream().map(NamedForm.Use::name).collect(Collectors.toSet());
    List<NamedForm.Use> unknown =
        form.uses().stream().filter(use -> !form.tokens().containsKey(use.name())).toList();
    Map<String, String> tokens = new HashMap<>(form.tokens());
    List<Failure.Detail> refusals = new ArrayList<>();
    List<Failure.Detail> remarks = new ArrayList<>();
    Lookup lookup = unknown.isEmpty() ? null : new Lookup(reading, vault, skillId);
    for (NamedForm.Use use : unknown) {
      if (asText.contains(use.name())) {
        remarks.add(at(use, "This is stored as text, and is no mention", "pick its target anew"));
        continue;
      }
      List<String> found = requireNonNull(lookup).tokensOf(use.name());
      if (found.size() == 1) {
        tokens.put(use.name(), found.get(0));
      } else if (refusals.size() < Screen.LISTED) {
        refusals.add(
            at(
                use,
                found.isEmpty()
                    ? "No skill or file of this vault has this name"
                    : "Several skills of this vault have this name",
                "type [[ and pick one, or put a backslash before it to keep it as text"));
      }
    }
    return new TypedMentions(new NamedForm(form.text(), tokens).toStorage(), refusals, remarks);
  }

  private static Failure.Detail at(NamedForm.Use use, String message, String fix) {
    return new Failure.Detail(message, "text", null, use.line(), "[[@" + use.name() + "]]", fix);
  }

  /** Knows each name that the editor or a diff writes: of a skill, and of a file in a skill. */
  private static final class Lookup {
    private final Reading reading;
    private final String skillId;
    private final Map<String, Set<String>> skills = new HashMap<>();
    private final Map<String, List<String>> known = new HashMap<>();

    Lookup(Reading reading, String vault, String skillId) {
      this.reading = reading;
      this.skillId = skillId;
      reading
          .tables()
          .skills()
          .forEachOutline(
              reading.caller().vault(vault).id(),
              skill ->
                  Stream.of(skill.name(), skill.slug())
                      .forEach(
                          name ->
                              skills
                                  .computeIfAbsent(key(name), same -> new TreeSet<>())
                                  .add(skill.id())));
    }

    List<String> tokensOf(String name) {
      return known.computeIfAbsent(name.strip(), this::find);
    }

    private List<String> find(String name) {
      List<String> own = files(skillId.isEmpty() ? Set.of() : Set.of(skillId), name);
      int owner = name.indexOf(" for ");
      int slash = name.indexOf('/');
      if (!own.isEmpty()) {
        return own;
      } else if (!called(name).isEmpty()) {
        return called(name).stream().map(TargetType.SKILL::token).toList();
      } else if (owner > 0) {
        return files(called(name.substring(owner + " for ".length())), name.substring(0, owner));
      }
      return slash < 0
          ? List.of()
          : files(called(name.substring(0, slash)), name.substring(slash + 1));
    }

    private Set<String> called(String name) {
      return skills.getOrDefault(key(name), Set.of());
    }

    private List<String> files(Set<String> skillIds, String path) {
      return skillIds.stream()
          .flatMap(id -> Stream.ofNullable(reading.tables().skills().resourceAt(id, path)))
          .map(file -> TargetType.RESOURCE.token(file.id()))
          .toList();
    }

    private static String key(String name) {
      return NamedForm.bracketless(name).toLowerCase(Locale.ROOT);
    }
  }
}

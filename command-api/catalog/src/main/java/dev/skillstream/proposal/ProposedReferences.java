package dev.skillstream.proposal;

import dev.skillstream.command.ManualLinkRemoved;
import dev.skillstream.link.Impacts;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Name;
import dev.skillstream.message.Impact;
import dev.skillstream.message.ReferenceView;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.naming.NamedTexts;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The references that a proposal adds, and those that it would break. */
final class ProposedReferences {
  private static final int LIMIT = 1_000;

  private final Reading reading;
  private final String vaultId;
  private final Sketches sketches;
  private final NamedQueries names;
  private final Map<Sketch, List<Found>> found = new HashMap<>();

  /**
   * {@code targetId} is that of the skill or file that it leads to now; empty for one that the
   * proposal makes.
   */
  private record Found(String path, int line, String kind, String target, String targetId) {
    List<String> key() {
      return List.of(kind, targetId.isEmpty() ? target : targetId);
    }
  }

  ProposedReferences(Reading reading, String vaultId, Sketches sketches) {
    this.reading = reading;
    this.vaultId = vaultId;
    this.sketches = sketches;
    names = new NamedQueries(reading.tables());
  }

  /** The first place of each that its skill did not have. */
  List<String> added() {
    List<String> added = new ArrayList<>();
    sketches.after.forEach(
        (id, skill) -> {
          Set<List<String>> seen =
              Stream.ofNullable(sketches.before.get(id))
                  .flatMap(old -> in(id, old).stream())
                  .map(Found::key)
                  .collect(Collectors.toCollection(HashSet::new));
          in(id, skill).stream()
              .filter(one -> seen.add(one.key()))
              .forEach(
                  one ->
                      added.add(
                          skill.slug
                              + "/"
                              + one.path
                              + ":"
                              + one.line
                              + " -> "
                              + one.target
                              + " ["
                              + one.kind
                              + "]"));
        });
    return added.stream().limit(LIMIT).toList();
  }

  /** A skill that the proposal edits counts only if it still has the reference afterwards. */
  Impact broken() {
    return new Impacts(reading)
        .ofLosses(
            sketches.before.entrySet().stream()
                .map(
                    skill -> {
                      Sketch now = sketches.after.get(skill.getKey());
                      return new Impacts.Loss(
                          skill.getKey(),
                          now == null,
                          now != null && !now.slug.equals(skill.getValue().slug),
                          now == null
                              ? List.of()
                              : skill.getValue().files.entrySet().stream()
                                  .filter(file -> !now.files.containsKey(file.getKey()))
                                  .map(file -> file.getValue().path())
                                  .toList());
                    })
                .toList(),
            this::remains);
  }

  private boolean remains(ReferenceView reference) {
    String id = reference.sourceSkillId();
    Sketch now = sketches.after.get(id);
    if (reference.linkId() != null) {
      return (now != null || !sketches.before.containsKey(id))
          && sketches.rebase.changes.stream()
              .noneMatch(
                  change ->
                      change instanceof ManualLinkRemoved removal
                          && removal.getLinkId().equalsIgnoreCase(reference.linkId()));
    }
    return !sketches.before.containsKey(id)
        || (now != null
            && in(id, now).stream()
                .anyMatch(
                    one ->
                        one.path.equals(reference.sourcePath())
                            && one.kind.equals(reference.kind())
                            && reference.target().matches(Pattern.quote(one.target) + "(/.*)?")));
  }

  private List<Found> in(String id, Sketch skill) {
    return found.computeIfAbsent(
        skill,
        same -> {
          NamedTexts named = NamedTexts.of(skill.shownHeader(), Set.of(), skill.slug);
          List<Found> all = new ArrayList<>();
          skill
              .byPath()
              .forEach(
                  (path, file) -> {
                    String text = NamedTexts.isScanned(path) ? skill.textOf(file) : null;
                    if (text != null && text.length() <= Limits.MARKDOWN_SIZE) {
                      Mentions.persisted(Mentions.isScanned(path) ? text : "").stream()
                          .limit(LIMIT)
                          .forEach(
                              mention ->
                                  all.add(
                                      new Found(
                                          path,
                                          mention.line(),
                                          GraphWords.MENTION,
                                          sketches.nameOf(mention.value()),
                                          mention.value())));
                      named
                          .skillsIn(text, path)
                          .forEach(
                              guess ->
                                  Optional.ofNullable(meant(id, skill, path, guess))
                                      .ifPresent(all::add));
                    }
                  });
          return all;
        });
  }

  private @Nullable Found meant(String id, Sketch skill, String path, Guess guess) {
    Name name = guess.name();
    if (name.form() == Name.Form.LABEL) {
      return null;
    }
    Skill target = names.meaningIn(vaultId, guess, NamedTexts.plugin(skill.metadata));
    if (target != null) {
      return target.id().equals(id) || !reading.caller().canRead(target.vaultId())
          ? null
          : new Found(
              path,
              name.line(),
              GraphWords.NAMED,
              (target.vaultId().equals(vaultId)
                      ? ""
                      : reading.caller().vault(target.vaultId()).slug() + "/")
                  + target.slug(),
              target.id());
    }
    return sketches.after.entrySet().stream()
        .filter(other -> !other.getKey().equals(id) && other.getValue().slug.equals(name.key()))
        .findAny()
        .map(
            other ->
                new Found(
                    path,
                    name.line(),
                    GraphWords.NAMED,
                    name.key(),
                    sketches.before.containsKey(other.getKey()) ? other.getKey() : ""))
        .orElse(null);
  }
}

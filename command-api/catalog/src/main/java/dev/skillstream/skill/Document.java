package dev.skillstream.skill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Style;
import dev.skillstream.mentions.Target;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.message.Failure;
import dev.skillstream.message.VaultView;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.read.ContentBudget;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.Ids;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A skill with its texts, and the current names of what they mention.
 *
 * @param texts by resource id; binary resources have none
 */
public record Document(
    Skill skill,
    VaultView vault,
    Text markdown,
    List<Resource> resources,
    Map<String, Text> texts,
    Map<String, Target> targets,
    ContentBudget budget) {
  private static final int MENTION_SIZE = 300;

  /** Loads a skill, and the texts of the resources that pass the test. */
  public static Document load(Reading reading, Skill skill, Predicate<Resource> withText) {
    Text markdown =
        Text.stored(
            skill.markdownHash(),
            new String(reading.content(skill.id(), skill.markdownHash()), UTF_8));
    List<Resource> resources = reading.tables().skills().resources(skill.id());
    List<Resource> loaded =
        resources.stream()
            .filter(resource -> !resource.binary() && withText.test(resource))
            .toList();
    reading.budget().expect(loaded.stream().mapToLong(Resource::size).sum());
    Map<String, Text> texts = new HashMap<>();
    for (Resource resource : loaded) {
      String value = new String(reading.content(skill.id(), resource.contentHash()), UTF_8);
      texts.put(
          resource.id(),
          Mentions.isScanned(resource.path())
              ? Text.stored(resource.contentHash(), value)
              : new Text(value, List.of()));
    }
    return new Document(
        skill,
        VaultView.of(reading.caller().vault(skill.vaultId())),
        markdown,
        resources,
        texts,
        targetsOf(reading, Stream.concat(Stream.of(markdown), texts.values().stream()).toList()),
        reading.budget());
  }

  /** Looks up what some texts mention. What the reader may not see stays unnamed. */
  public static Map<String, Target> targetsOf(Reading reading, List<Text> texts) {
    Map<String, Target> targets = new TreeMap<>();
    reading
        .nodes(texts.stream().flatMap(Text::targetIds).collect(Collectors.toSet()))
        .forEach((id, node) -> targets.put(id, targetOf(node)));
    reading
        .budget()
        .reserve(
            texts.stream()
                .flatMap(Text::targetIds)
                .map(targets::get)
                .filter(Objects::nonNull)
                .mapToLong(
                    target ->
                        MENTION_SIZE + 4L * (target.skillName().length() + target.path().length()))
                .sum());
    return targets;
  }

  public static Target targetOf(NamedNode node) {

    return new Target(
        node.path() == null ? TargetType.SKILL : TargetType.RESOURCE,
        node.id(),
        node.skillId(),
        node.skillSlug(),
        node.skillName(),
        requireNonNullElse(node.path(), Drafts.MAIN_FILE),
        node.title());
  }

  public String render(Text text, Style style) {
    return text.render(style, targets, budget);
  }

  public Text textOf(Resource resource) {
    return texts.getOrDefault(resource.id(), Text.EMPTY);
  }

  /** A resource by its path, its id, or the first eight characters of its id. */
  public static Resource resource(List<Resource> resources, String reference) {
    return Stream.concat(
            resources.stream().filter(resource -> resource.path().equals(reference)),
            resources.stream()
                .filter(
                    resource ->
                        reference.length() >= 8 && resource.id().startsWith(Ids.normal(reference))))
        .findFirst()
        .orElseThrow(() -> Failure.notFound("Resource"));
  }
}

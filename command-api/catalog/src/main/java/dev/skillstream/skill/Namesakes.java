package dev.skillstream.skill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.Contents;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A mention cannot leave its vault. So in a copy that goes to another vault, a mention of a sibling
 * comes to mean the skill that has the sibling's slug there, or that skill's file at the same path.
 */
final class Namesakes {
  private final Reading reading;
  private final Skill original;
  private final String vaultId;
  private final Map<String, Map<String, String>> tokensBySlug = new HashMap<>();

  Namesakes(Reading reading, Skill original, String vaultId) {
    this.reading = reading;
    this.original = original;
    this.vaultId = vaultId;
  }

  /** A mention without a namesake stays, and the decider refuses it. */
  byte[] inText(String path, byte[] content) {
    String text =
        vaultId.equals(original.vaultId())
                || !reading.caller().canRead(vaultId)
                || !Mentions.isScanned(path)
            ? null
            : Contents.textOf(content);
    if (text == null) {
      return content;
    }
    List<Mention> mentions = Mentions.persisted(text);
    Map<String, NamedNode> targets =
        reading.nodes(mentions.stream().map(Mention::value).collect(Collectors.toSet()));
    return Mentions.replace(
            text,
            mentions,
            mention -> {
              NamedNode target = targets.get(mention.value());
              return target == null || target.skillId().equals(original.id())
                  ? null
                  : tokensBySlug
                      .computeIfAbsent(target.skillSlug(), this::tokensOf)
                      .get(requireNonNullElse(target.path(), Drafts.MAIN_FILE));
            })
        .getBytes(UTF_8);
  }

  /** The mention of each file of the namesake, by path; empty if there is none. */
  private Map<String, String> tokensOf(String slug) {
    Map<String, String> tokens = new HashMap<>();
    for (Skill namesake : reading.bySlug(vaultId, slug)) {
      tokens.put(Drafts.MAIN_FILE, TargetType.SKILL.token(namesake.id()));
      reading
          .files(namesake)
          .forEach(file -> tokens.put(file.path(), TargetType.RESOURCE.token(file.id())));
    }
    return tokens;
  }
}

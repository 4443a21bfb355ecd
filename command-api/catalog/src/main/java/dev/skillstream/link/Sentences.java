package dev.skillstream.link;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Excerpts;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Name;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.NamedReference;
import dev.skillstream.query.NamedNode;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.Reserved;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the sentence in which one skill refers to another. It reads a bounded amount of text. */
public final class Sentences {
  private final Reading reading;
  private final Map<String, Optional<SkillTexts>> skills = new HashMap<>();

  public Sentences(Reading reading) {
    this.reading = reading;
  }

  /** For a manual link its note. Mentions in the sentence are written as slugs. */
  public Optional<String> of(LinkView link) {
    if (link.origin().equals(Reserved.MANUAL_ORIGIN)) {
      return Optional.ofNullable(link.note()).map(note -> Excerpts.sentenceAt(note, 0));
    }
    return skills
        .computeIfAbsent(
            link.source().skillId(),
            id ->
                Optional.ofNullable(reading.budget().isLarge() ? null : reading.visible(id))
                    .map(skill -> SkillTexts.load(reading.tables().skills(), skill)))
        .map(texts -> texts.files().get(requireNonNullElse(link.source().path(), Drafts.MAIN_FILE)))
        .map(
            text -> {
              NamedReference named = link.named();
              String line =
                  named != null
                      ? text.lines().skip(named.line() - 1L).findFirst().orElse("")
                      : text;
              int at =
                  named != null
                      ? Name.keyOf("." + line).indexOf(named.name()) - 1
                      : Mentions.persisted(text).stream()
                          .filter(mention -> mention.value().equals(link.target().id()))
                          .mapToInt(Mention::start)
                          .findFirst()
                          .orElse(0);
              return withSlugs(Excerpts.sentenceAt(line, Math.max(0, Math.min(at, line.length()))));
            });
  }

  private String withSlugs(String sentence) {
    List<Mention> mentions = Mentions.persisted(sentence);
    Map<String, NamedNode> nodes = reading.nodes(mentions.stream().map(Mention::value).toList());
    return Mentions.replace(
        sentence,
        mentions,
        mention ->
            Optional.ofNullable(nodes.get(mention.value()))
                .map(node -> Ends.of(node).address())
                .orElse(null));
  }
}

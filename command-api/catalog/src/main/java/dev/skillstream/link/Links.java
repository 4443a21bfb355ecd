package dev.skillstream.link;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.message.BrokenLink;
import dev.skillstream.message.End;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.Page;
import dev.skillstream.query.Skill;
import dev.skillstream.query.StoredLink;
import dev.skillstream.read.Reading;
import dev.skillstream.value.BrokenMention;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Links with their ends named. */
public record Links(Reading reading) {

  /** From a skill and its resources. */
  public Page<LinkView> outgoing(Skill skill, @Nullable String cursor, int limit) {
    return Page.of(
            reading
                .tables()
                .links()
                .from(
                    skill.id(),
                    reading.caller().vaultIds(),
                    requireNonNullElse(cursor, ""),
                    limit + 1),
            limit,
            StoredLink::id)
        .map(this::named);
  }

  /** From other skills, to a skill or its resources. */
  public Page<LinkView> backlinks(Skill skill, @Nullable String cursor, int limit) {
    List<String> after = Page.parts(cursor, "");
    return Page.of(
            reading
                .tables()
                .links()
                .to(skill.id(), reading.caller().vaultIds(), after.get(0), after.get(1), limit + 1),
            limit,
            link -> link.sourceSkillId() + "_" + link.id())
        .map(this::named);
  }

  public List<LinkView> named(List<StoredLink> links) {
    Map<String, String> ids = new HashMap<>();
    for (StoredLink link : links) {
      ids.put(link.sourceId(), link.sourceSkillId());
      ids.put(link.targetId(), link.targetSkillId());
    }
    Map<String, End> ends = Ends.ofAll(reading, ids);
    List<LinkView> views = new ArrayList<>();
    for (StoredLink link : links) {
      End source = ends.get(link.sourceId());
      End target = ends.get(link.targetId());
      if (source != null && target != null) {
        views.add(
            new LinkView(link.id(), source, target, link.kind(), link.origin(), link.note(), null));
      }
    }
    return views;
  }

  public List<BrokenLink> broken(List<BrokenMention> mentions) {
    Map<String, String> ids = new HashMap<>();
    mentions.forEach(
        mention ->
            Stream.of(mention.getSource(), mention.getTarget())
                .forEach(node -> ids.put(node.getId(), node.getSkillId())));
    Map<String, End> ends = Ends.ofAll(reading, ids);
    List<BrokenLink> named = new ArrayList<>();
    for (BrokenMention mention : mentions) {
      End source = ends.get(mention.getSource().getId());
      End target = ends.get(mention.getTarget().getId());
      if (source != null && target != null) {
        named.add(new BrokenLink(source, target, mention.getCount()));
      }
    }
    named.sort(Comparator.comparing(broken -> broken.source().address()));
    return named;
  }
}

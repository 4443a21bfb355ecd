package dev.skillstream.console;

import dev.skillstream.message.End;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.NamedReference;
import dev.skillstream.wire.Reserved;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A skill or a file that a page's subject refers to, or is referred to by.
 *
 * @param tags how: by a mention, by name, or the kind of a manual link
 * @param places the first files or lines that the references start or end at
 * @param manual the link, if this is a manual one
 */
public record Relation(
    String label, String url, List<String> tags, List<Spot> places, @Nullable LinkView manual) {
  private static final int PLACES = 3;

  /** A file or a line, and its page. */
  public record Spot(String label, String url) {}

  /** Each skill has one row for all its mentions and names; each manual link has its own. */
  static List<Relation> of(List<LinkView> links, List<NamedReference> names, boolean outgoing) {
    Map<String, Relation> rows = new HashMap<>();
    for (LinkView link : links) {
      End other = outgoing ? link.target() : link.source();
      String path = other.path();
      if (link.origin().equals(Reserved.MANUAL_ORIGIN)) {
        String label = other.name() + (path == null ? "" : " / " + path);
        rows.put(
            link.id(), new Relation(label, Urls.of(other), List.of(link.kind()), List.of(), link));
      } else {
        List<Spot> file = path == null ? List.of() : List.of(new Spot(path, Urls.of(other)));
        rows.merge(
            other.skillId(),
            new Relation(other.name(), Urls.skill(other.skillId()), List.of("mention"), file, null),
            Relation::with);
      }
    }
    for (NamedReference name : names) {
      String id = outgoing ? name.targetSkillId() : name.sourceSkillId();
      List<String> tags = new ArrayList<>(List.of(name.required() ? "required" : "named"));
      if (name.targetVaultId() != null) {
        tags.add("another vault");
      }
      Spot spot =
          new Spot(
              name.sourcePath() + ":" + name.line(),
              Urls.line(name.sourceSkillId(), name.sourcePath(), name.line()));
      rows.merge(
          id,
          new Relation(
              outgoing ? name.targetSlug() : name.sourceSlug(),
              Urls.skill(id),
              tags,
              List.of(spot),
              null),
          Relation::with);
    }
    return rows.values().stream()
        .sorted(
            Comparator.comparing(
                    (Relation row) -> row.tags.contains("named") && row.tags.size() == 1)
                .thenComparing(Relation::label, String.CASE_INSENSITIVE_ORDER))
        .toList();
  }

  private Relation with(Relation more) {
    List<String> all = Stream.concat(tags.stream(), more.tags.stream()).distinct().toList();
    return new Relation(
        label,
        url,
        all.stream().filter(tag -> !tag.equals("named") || !all.contains("required")).toList(),
        Stream.concat(places.stream(), more.places.stream()).distinct().limit(PLACES).toList(),
        null);
  }
}

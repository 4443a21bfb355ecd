package dev.skillstream.transfer;

import dev.skillstream.message.Effect;
import dev.skillstream.message.NamedReference;
import dev.skillstream.report.Wording;
import java.util.List;
import java.util.stream.Stream;

/** Says what deleting a skill breaks. */
public final class Breakage {
  private Breakage() {}

  /** Nothing if no other skill names it. */
  public static List<String> ofNames(String slug, List<NamedReference> named) {
    return named.isEmpty()
        ? List.of()
        : Stream.concat(
                Stream.of(
                    slug
                        + " is named in "
                        + Wording.count(named.size(), "place")
                        + " of "
                        + Wording.count(
                            named.stream().map(NamedReference::sourceSkillId).distinct().count(),
                            "skill")
                        + ", which would send readers nowhere:"),
                named.stream().map(one -> "  " + one.place() + " [named]"))
            .toList();
  }

  public static List<String> ofMentions(Effect effect, String verb) {
    int count = effect.brokenCount();
    return Stream.concat(
            Stream.of(
                count == 0
                    ? "no mention " + verb
                    : "mentions " + verb + " in " + Wording.count(count, "place") + ":"),
            effect.broken().stream()
                .map(
                    broken ->
                        "  " + broken.source().address() + " -> " + broken.target().address()))
        .toList();
  }
}

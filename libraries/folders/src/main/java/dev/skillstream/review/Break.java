package dev.skillstream.review;

import dev.skillstream.finding.Finding;
import org.jspecify.annotations.Nullable;

/**
 * A place that led to a skill or a file before a change, and no longer does.
 *
 * @param then where its text lay before
 * @param now where its target went; null if it is gone
 * @param certain whether it was a reference beyond doubt
 */
record Break(
    SourceText text, Origin then, Place place, Lead was, @Nullable String now, boolean certain) {
  /** People can make sense of an old name, so what only they read fails nothing. */
  boolean fails() {
    Origin origin = text.origin();
    return certain
        && origin.role() != Role.DOCUMENT
        && !(Role.isForPeople(origin.path()) && !place.isLink());
  }

  Finding finding(Change change, boolean fixable) {
    PlacedSkill skill = was.skill();
    boolean named = place.path() == null;
    String what =
        skill == null
            ? (change.before.tree.isFolder(was.path()) ? "folder " : "file ") + was.path()
            : (was.isWholeSkill() ? "skill " : "file " + skill.fileOf(was.path()) + " of ")
                + skill.slug();
    String fix =
        "bring it back, or "
            + (text.origin().role() == Role.MANIFEST ? "remove the entry" : "reword the text");
    if (now != null) {
      PlacedSkill successor = change.after.members().get(now);
      fix =
          "it is now "
              + (!named || successor == null
                  ? now
                  : place.name().prefix() == null || successor.plugin().isEmpty()
                      ? successor.slug()
                      : successor.plugin() + ":" + successor.slug())
              + (fixable ? "; --fix rewrites the reference" : "");
    }
    return new Finding(
        fails() ? Finding.Severity.ERROR : Finding.Severity.NOTE,
        named ? "broken-name" : "broken-path",
        "this "
            + (named ? "name" : "path")
            + (certain
                ? " led to the " + what + ", and no longer does"
                : " may have meant the " + what + ", and no longer leads there"),
        change.shown(text.origin().path()),
        place.line(),
        place.written(),
        fix);
  }
}

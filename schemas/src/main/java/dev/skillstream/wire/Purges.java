package dev.skillstream.wire;

import dev.skillstream.event.ContentErased;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * How a purge of past names, descriptions, frontmatter and metadata is written. It is a {@link
 * ContentErased} of no pieces, under a hash that no content has, so a reader that knows only purges
 * of content finds nothing to erase.
 */
public final class Purges {
  /** What stands in place of an erased name or description. */
  public static final String TEXT = "(purged)";

  /** What stands in place of erased frontmatter or metadata. */
  public static final String JSON = "{\"purged\":true}";

  /** The start of the hash; the rest is a version number. */
  public static final String FIELDS = "0".repeat(56);

  /** The start of the hash for a purge of some versions; the rest is the first and the last. */
  public static final String RANGE = "f".repeat(48);

  private Purges() {}

  public static ContentErased ofFieldsBefore(String skillId, int version) {
    return new ContentErased(skillId, FIELDS + HexFormat.of().toHexDigits(version), 0);
  }

  /** The first version that keeps its fields; empty for a purge of content. */
  public static OptionalInt firstKeptVersion(ContentErased erased) {
    return erased.getCount() == 0 && erased.getHash().startsWith(FIELDS)
        ? OptionalInt.of(HexFormat.fromHexDigits(erased.getHash().substring(FIELDS.length())))
        : OptionalInt.empty();
  }

  public static ContentErased ofFieldsOf(String skillId, VersionRanges.Range versions) {
    HexFormat hex = HexFormat.of();
    return new ContentErased(
        skillId, RANGE + hex.toHexDigits(versions.first()) + hex.toHexDigits(versions.last()), 0);
  }

  /** The versions that lose the fields which they alone have; empty for any other purge. */
  public static Optional<VersionRanges.Range> versions(ContentErased erased) {
    if (erased.getCount() != 0 || !erased.getHash().startsWith(RANGE)) {
      return Optional.empty();
    }
    long ends = HexFormat.fromHexDigitsToLong(erased.getHash().substring(RANGE.length()));
    return Optional.of(new VersionRanges.Range((int) (ends >> Integer.SIZE), (int) ends));
  }
}

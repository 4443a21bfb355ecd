package dev.skillstream.wire;

import java.time.Instant;
import java.util.Locale;

/** The limits that commands are held to. Sizes are in bytes, lengths in code points. */
public final class Limits {
  public static final int KIB = 1024;
  public static final int MIB = 1024 * KIB;

  public static final int MARKDOWN_SIZE = MIB;
  public static final int FILE_SIZE = 10 * MIB;
  public static final int SKILL_SIZE = 50 * MIB;
  public static final int SKILL_FILES = 1_000;
  public static final int FILE_MENTIONS = 10_000;

  /** So that one command can restore or duplicate any skill. */
  public static final int SKILL_MENTIONS = 100_000;

  public static final int JSON_SIZE = 64 * KIB;
  public static final int JSON_DEPTH = 32;
  public static final int NAME_LENGTH = 256;
  public static final int DESCRIPTION_LENGTH = 16_384;
  public static final int PATH_LENGTH = 512;
  public static final int NOTE_LENGTH = 2_048;
  public static final int COMMAND_ID_LENGTH = 200;

  /** Enough to replace every file of the largest skill. */
  public static final int COMMAND_CHANGES = 2_500;

  /** What the topology and the projector must hold in memory for one command. */
  public static final int COMMAND_CONTENT_SIZE = 52 * MIB;

  public static final int COMMAND_LINK_CHANGES = 100_000;

  /** The files that one command writes or deletes. */
  public static final int COMMAND_FILES = 20_000;

  /** The entries of the stream's state that deciding one command may read, and their size. */
  public static final int COMMAND_READS = 1_000_000;

  public static final int COMMAND_READ_SIZE = 160 * MIB;

  /** Encoded changes that are sent ahead: enough for the most metadata that a skill can have. */
  public static final int COMMAND_SIZE = 72 * MIB;

  /** One encoded command: well under the 1 MiB that a stock broker accepts. */
  public static final int RECORD_SIZE = 900 * KIB;

  public static final int CHUNK_SIZE = 256 * KIB;

  /** A proposal's changes with their content, in bytes. */
  public static final int PROPOSAL_SIZE = 16 * MIB;

  /** The open proposals of one author in one vault. */
  public static final int OPEN_PROPOSALS = 25;

  /** The vaults that a token can be limited to. */
  public static final int TOKEN_VAULTS = 100;

  /** The vaults that one vault can use. */
  public static final int USED_VAULTS = 32;

  /** The skills that one share link, or one install, can hold. */
  public static final int SHARE_SKILLS = 1_000;

  /** The commits without a change to any skill that one command can account for. */
  public static final int PASSED_COMMITS = 5_000;

  /** Times are compared as text, which holds only for years of four digits. */
  public static final Instant LAST_TIME = Instant.parse("9999-01-01T00:00:00Z");

  private Limits() {}

  /** The sentence that every limit is refused with. */
  public static String exceeded(String what, long figure, long limit, String unit) {
    return String.format(Locale.ROOT, "%s has %,d %s; the limit is %,d", what, figure, unit, limit);
  }
}

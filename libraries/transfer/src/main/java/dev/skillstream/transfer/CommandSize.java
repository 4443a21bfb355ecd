package dev.skillstream.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.folder.SkillFolder;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.wire.Limits;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** How much of a command's limits some writes take. */
record CommandSize(long changes, long bytes, long files) {
  /** One change is kept for the commit, and room for the fields around the content. */
  static final CommandSize COMMAND =
      new CommandSize(Limits.COMMAND_CHANGES - 1, Limits.SKILL_SIZE, Limits.COMMAND_FILES);

  static final CommandSize NONE = new CommandSize(0, 0);

  /** Of writes that change no more files than they have changes. */
  CommandSize(long changes, long bytes) {
    this(changes, bytes, changes);
  }

  /** One change deletes a skill with all of its files. */
  static CommandSize ofDeleting(Tracked skill) {
    return new CommandSize(1, 0, 1L + requireNonNull(skill.stored).resources().size());
  }

  /** At most what any write of the folder takes, with a stand-in for each file. */
  static CommandSize atMost(Source source) {
    SkillFolder folder = source.folder;
    SkillDigest stored = source.stored();
    return new CommandSize(
        2L * (1 + folder.files().size()) + (stored == null ? 0 : stored.resources().size()),
        Stream.concat(Stream.of(folder.main(), folder.main()), folder.files().values().stream())
            .mapToLong(file -> file.toFile().length())
            .sum());
  }

  /** What a folder's write takes, with the stand-ins for what it links to. */
  static CommandSize of(Plan.Comparison comparison) {
    JointWrite write = requireNonNull(comparison.write());
    NewSkill created = write.create();
    SkillPatch patch = write.update();
    String text = created != null ? created.skillMarkdown() : requireNonNull(patch).skillMarkdown();
    List<ResourceInput> files =
        created != null ? created.resources() : requireNonNull(patch).resources();
    long changes = 1L + comparison.needs().values().stream().mapToInt(Set::size).sum();
    long bytes = text == null ? 0 : text.getBytes(UTF_8).length;
    for (ResourceInput file : files == null ? List.<ResourceInput>of() : files) {
      changes++;
      bytes += file.contentBase64() == null ? 0 : file.contentBase64().remaining();
    }
    return new CommandSize(changes, bytes);
  }

  CommandSize plus(CommandSize other) {
    return new CommandSize(changes + other.changes, bytes + other.bytes, files + other.files);
  }

  boolean fits(CommandSize limit) {
    return changes <= limit.changes && bytes <= limit.bytes && files <= limit.files;
  }
}

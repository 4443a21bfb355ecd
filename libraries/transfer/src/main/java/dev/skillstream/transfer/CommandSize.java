package dev.skillstream.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.SkillFolder;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.wire.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** How much of a command's limits some writes take. */
record CommandSize(long changes, long bytes) {
  /** One change is kept for the commit, and room for the fields around the content. */
  static final CommandSize COMMAND = new CommandSize(Limits.COMMAND_CHANGES - 1, Limits.SKILL_SIZE);

  static final CommandSize NONE = new CommandSize(0, 0);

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

  static CommandSize of(List<JointWrite> writes) {
    CommandSize load = NONE;
    for (JointWrite write : writes) {
      NewSkill created = write.create();
      SkillPatch patch = write.update();
      List<ResourceInput> files =
          requireNonNullElse(
              created != null ? created.resources() : patch != null ? patch.resources() : null,
              List.of());
      String text =
          requireNonNullElse(
              created != null
                  ? created.skillMarkdown()
                  : patch != null ? patch.skillMarkdown() : null,
              "");
      load =
          load.plus(
              new CommandSize(
                  1L + files.size() + requireNonNullElse(write.standIns(), List.of()).size(),
                  text.getBytes(UTF_8).length
                      + files.stream()
                          .mapToLong(
                              file ->
                                  file.contentBase64() == null
                                      ? 0
                                      : file.contentBase64().remaining())
                          .sum()));
    }
    return load;
  }

  CommandSize plus(CommandSize other) {
    return new CommandSize(changes + other.changes, bytes + other.bytes);
  }

  boolean fits(CommandSize limit) {
    return changes <= limit.changes && bytes <= limit.bytes;
  }

  /**
   * Packs groups into as few runs as fit the limit, keeping their order. A larger group goes alone.
   */
  static <T> List<List<T>> pack(
      List<T> groups, Function<T, CommandSize> loadOf, CommandSize limit) {
    List<List<T>> runs = new ArrayList<>();
    CommandSize taken = NONE;
    for (T group : groups) {
      CommandSize load = loadOf.apply(group);
      if (runs.isEmpty() || !taken.plus(load).fits(limit)) {
        runs.add(new ArrayList<>());
        taken = NONE;
      }
      runs.get(runs.size() - 1).add(group);
      taken = taken.plus(load);
    }
    return runs;
  }
}

package dev.skillstream.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.SafeFiles;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.report.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.UsageKind;
import dev.skillstream.wire.UsageLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The uses that one server has not confirmed yet. Each is a file of its own, so runs need no lock.
 * Two runs may send the same use, which the server counts once.
 */
public record UsageQueue(Path folder, Api api) {
  private static final Pattern ENTRY = Pattern.compile("\\d{13}-[\\p{XDigit}-]{36}");

  /** A use as a file holds it. */
  record Waiting(
      String id,
      String skill,
      @Nullable Integer version,
      long time,
      @Nullable String agent,
      UsageKind how) {}

  public static UsageQueue of(Terminal terminal, Api api) {
    String server =
        Contents.hash(api.url().replace("//localhost:", "//127.0.0.1:").getBytes(UTF_8))
            .substring(0, 16);
    return new UsageQueue(
        terminal
            .folder("XDG_STATE_HOME", ".local/state")
            .resolve("skillstream/usage")
            .resolve(server),
        api);
  }

  /** Takes a use whose id is a UUID. The oldest makes room once there is a whole batch. */
  public void add(UsageMessages.ReportedUse use) throws IOException {
    long time = requireNonNull(use.time()).toEpochMilli();
    String text =
        Codec.text(new Waiting(use.id(), use.skill(), use.version(), time, use.agent(), use.how()));
    Files.createDirectories(folder);
    SafeFiles.replace(
        folder.resolve(time + "-" + use.id()), temporary -> Files.writeString(temporary, text));
    List<Path> files = files();
    for (Path oldest : files.subList(0, Math.max(0, files.size() - UsageLimits.BATCH))) {
      Files.deleteIfExists(oldest);
    }
  }

  /** Returns how many it has sent. Those that the server does not take stay for the next run. */
  public int sendQuietly() {
    try {
      List<Path> files = files().stream().limit(UsageLimits.BATCH).toList();
      List<UsageMessages.ReportedUse> uses =
          files.stream().flatMap(file -> Stream.ofNullable(read(file))).toList();
      if (!uses.isEmpty()) {
        api.impatient()
            .post(
                Address.of("usage"),
                new UsageMessages.UsageBatch(uses),
                UsageMessages.UsageReceipt.class);
      }
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
      return uses.size();
    } catch (IOException | Stop e) {
      return 0;
    }
  }

  /** The oldest first. */
  private List<Path> files() throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(file -> ENTRY.matcher(String.valueOf(file.getFileName())).matches())
          .sorted()
          .toList();
    }
  }

  /**
   * Null if another run has sent it, or it is damaged. One that the server refuses would block the
   * rest.
   */
  private static UsageMessages.@Nullable ReportedUse read(Path file) {
    try {
      Waiting use = Codec.read(Files.readAllBytes(file), Waiting.class);
      boolean whole =
          use != null
              && Stream.of(use.id, use.skill, use.how).allMatch(Objects::nonNull)
              && Ids.isUuid(use.id)
              && Ids.isUuid(use.skill)
              && requireNonNullElse(use.version, 1) > 0;
      return whole
          ? new UsageMessages.ReportedUse(
              use.id, use.skill, use.version, Instant.ofEpochMilli(use.time), use.agent, use.how)
          : null;
    } catch (IOException e) {
      return null;
    }
  }
}

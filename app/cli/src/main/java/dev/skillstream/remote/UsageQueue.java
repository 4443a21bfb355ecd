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
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The uses that one server has not confirmed yet. Each is a file of its own, so runs need no lock.
 * Two runs may send the same use, which the server counts once.
 *
 * <p>A use waits for the token that made it, since another may be someone else's, or unable to read
 * the skill. Tokens get replaced, so any may send it once that one was refused, or after a week.
 */
public record UsageQueue(Path folder, Api api) {
  private static final Pattern ENTRY = Pattern.compile("\\d{13}-[\\p{XDigit}-]{36}");

  private static final Duration RESERVED = Duration.ofDays(7);
  private static final UsageMessages.UsageReceipt NOTHING = new UsageMessages.UsageReceipt(0, 0);

  /** A use as a file holds it. {@code sender} is a hash of the token that it waits for. */
  record Waiting(
      String id,
      String skill,
      @Nullable Integer version,
      long time,
      @Nullable String agent,
      UsageKind how,
      @Nullable String sender) {
    UsageMessages.ReportedUse reported() {
      return new UsageMessages.ReportedUse(
          id, skill, version, Instant.ofEpochMilli(time), agent, how);
    }

    Waiting forAnyone() {
      return new Waiting(id, skill, version, time, agent, how, null);
    }
  }

  public static UsageQueue of(Terminal terminal, Api api) {
    return new UsageQueue(
        terminal
            .folder("XDG_STATE_HOME", ".local/state")
            .resolve("skillstream/usage")
            .resolve(hash(api.url().replace("//localhost:", "//127.0.0.1:"))),
        api);
  }

  /** Takes a use whose id is a UUID. The oldest makes room once there is a whole batch. */
  public void add(UsageMessages.ReportedUse use) throws IOException {
    long time = requireNonNull(use.time()).toEpochMilli();
    Files.createDirectories(folder);
    write(
        folder.resolve(time + "-" + use.id()),
        new Waiting(use.id(), use.skill(), use.version(), time, use.agent(), use.how(), sender()));
    List<Path> files = files();
    for (Path oldest : files.subList(0, Math.max(0, files.size() - UsageLimits.BATCH))) {
      Files.deleteIfExists(oldest);
    }
  }

  /** Returns the server's receipt. Without one, the uses stay for the next run. */
  public UsageMessages.UsageReceipt sendQuietly() {
    try {
      long reservedSince = Instant.now().minus(RESERVED).toEpochMilli();
      Map<Path, Waiting> due = new TreeMap<>();
      for (Path file : files().stream().limit(UsageLimits.BATCH).toList()) {
        Waiting use = read(file);
        if (use == null) {
          Files.deleteIfExists(file);
        } else if (use.sender == null || use.sender.equals(sender()) || use.time < reservedSince) {
          due.put(file, use);
        }
      }
      return due.isEmpty() ? NOTHING : send(due);
    } catch (IOException | Stop e) {
      return NOTHING;
    }
  }

  private UsageMessages.UsageReceipt send(Map<Path, Waiting> uses) throws IOException {
    try {
      UsageMessages.UsageReceipt receipt =
          api.impatient()
              .post(
                  Address.of("usage"),
                  new UsageMessages.UsageBatch(
                      uses.values().stream().map(Waiting::reported).toList()),
                  UsageMessages.UsageReceipt.class);
      for (Path file : uses.keySet()) {
        Files.deleteIfExists(file);
      }
      return receipt;
    } catch (Refused refused) {
      for (Map.Entry<Path, Waiting> use : uses.entrySet()) {
        if (refused.status() == 401 && use.getValue().sender != null) {
          write(use.getKey(), use.getValue().forAnyone());
        }
      }
      return NOTHING;
    }
  }

  private @Nullable String sender() {
    String token = api.token();
    return token == null ? null : hash(token);
  }

  private static String hash(String text) {
    return Contents.hash(text.getBytes(UTF_8)).substring(0, 16);
  }

  private static void write(Path file, Waiting use) throws IOException {
    SafeFiles.replace(file, temporary -> Files.writeString(temporary, Codec.text(use)));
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
  private static @Nullable Waiting read(Path file) {
    try {
      Waiting use = Codec.read(Files.readAllBytes(file), Waiting.class);
      boolean whole =
          use != null
              && Stream.of(use.id, use.skill, use.how).allMatch(Objects::nonNull)
              && Ids.isUuid(use.id)
              && Ids.isUuid(use.skill)
              && requireNonNullElse(use.version, 1) > 0;
      return whole ? use : null;
    } catch (IOException e) {
      return null;
    }
  }
}

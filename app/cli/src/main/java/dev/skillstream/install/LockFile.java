package dev.skillstream.install;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import dev.skillstream.remote.Codec;
import dev.skillstream.report.Stop;
import dev.skillstream.wire.Ids;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a lock, also one in which git has left a merge conflict, and says where it is damaged. */
public final class LockFile {
  private static final Pattern CONFLICT =
      Pattern.compile("(?ms)^<{7}[^\\n]*\\n(.*?)(?:^\\|{7}.*?)?^={7}\\r?\\n(.*?)^>{7}[^\\n]*\\n?");

  private final Path file;

  private LockFile(Path file) {
    this.file = file;
  }

  /** An empty one if there is no such file. After a conflict, it has the pins of both sides. */
  static Lock read(Path file) throws IOException {
    if (!Files.exists(file)) {
      return new Lock(List.of(), new TreeMap<>());
    }
    LockFile reader = new LockFile(file);
    String text = reader.text();
    return CONFLICT.matcher(text).find()
        ? reader.union(reader.parse(side(text, 1)), reader.parse(side(text, 2)))
        : reader.parse(text);
  }

  public static boolean hasConflict(Path file) throws IOException {
    return Files.exists(file) && CONFLICT.matcher(new LockFile(file).text()).find();
  }

  private String text() throws IOException {
    try {
      return Files.readString(file).replace("\uFEFF", "");
    } catch (CharacterCodingException e) {
      throw damaged(0, "it is not UTF-8");
    }
  }

  /**
   * One side of the conflicts. The rest becomes empty lines, so that each line keeps its number.
   */
  private static String side(String text, int side) {
    return CONFLICT
        .matcher(text)
        .replaceAll(
            conflict ->
                Matcher.quoteReplacement(
                    text.substring(conflict.start(), conflict.start(side)).replaceAll("[^\\n]", "")
                        + conflict.group(side)
                        + text.substring(conflict.end(side), conflict.end())
                            .replaceAll("[^\\n]", "")));
  }

  private Lock union(Lock ours, Lock theirs) {
    List<String> agents =
        Stream.concat(ours.agents().stream(), theirs.agents().stream())
            .distinct()
            .sorted()
            .toList();
    SortedMap<String, Lock.Pin> pins = new TreeMap<>();
    for (Lock side : List.of(ours, theirs)) {
      side.skills()
          .forEach(
              (folder, pin) ->
                  pins.merge(
                      folder,
                      pin.withUse(pin.requested(), side.agentsOf(pin), pin.named()),
                      (one, other) -> joined(folder, one, other)));
    }
    if (pins.values().stream().map(Lock.Pin::id).distinct().count() < pins.size()) {
      throw unmergeable("have one skill in different folders");
    }
    pins.replaceAll(
        (folder, pin) ->
            requireNonNull(pin.agents()).containsAll(agents)
                ? pin.withUse(pin.requested(), null, pin.named())
                : pin);
    return new Lock(agents, pins);
  }

  /** Both branches may have pinned a skill, such as one that both additions need. */
  private Lock.Pin joined(String folder, Lock.Pin one, Lock.Pin other) {
    if (!one.id().equals(other.id())) {
      throw unmergeable("have different skills in the folder " + folder);
    }
    Lock.Pin later = other.version() > one.version() ? other : one;
    return later.withUse(
        one.requested() || other.requested(),
        both(one.agents(), other.agents()),
        both(one.named(), other.named()));
  }

  private static @Nullable List<String> both(
      @Nullable List<String> one, @Nullable List<String> other) {
    return one == null
        ? other
        : other == null
            ? one
            : Stream.concat(one.stream(), other.stream()).distinct().sorted().toList();
  }

  private Stop unmergeable(String reason) {
    return new Stop(
        "the two sides of the merge conflict in "
            + file
            + " "
            + reason
            + "; keep one of them by hand");
  }

  private Lock parse(String text) throws IOException {
    Lock lock;
    try {
      lock = Codec.read(text.getBytes(UTF_8), Lock.class);
    } catch (JsonProcessingException e) {
      JsonLocation place = e.getLocation();
      throw damaged(place == null ? 0 : place.getLineNr(), reasonOf(e));
    }
    if (lock == null) {
      throw damaged(1, "it holds no lock");
    } else if (lock.lockfileVersion() > Lock.VERSION) {
      throw new Stop(file + " was written by a later version of Skillstream");
    }
    require(
        text, "a list of names", () -> lock.agents().stream().allMatch(Objects::nonNull), "agents");
    require(
        text,
        "an object",
        () -> lock.skills().keySet().stream().allMatch(Objects::nonNull),
        "skills");
    lock.skills().forEach((folder, pin) -> check(text, lock, folder, pin));
    return lock;
  }

  private static String reasonOf(JsonProcessingException e) {
    if (e instanceof JsonMappingException wrong
        && !(e.getCause() instanceof JsonProcessingException)) {
      String field =
          wrong.getPath().stream()
              .map(JsonMappingException.Reference::getFieldName)
              .filter(Objects::nonNull)
              .collect(Collectors.joining("."));
      return field.isEmpty() ? "it is not one JSON object" : field + " has the wrong type";
    }
    return "it is not JSON here; look for a comma, a quote or a bracket too many or too few";
  }

  private void check(String text, Lock lock, String folder, Lock.Pin pin) {
    require(text, "an object", () -> Objects.nonNull(pin), "skills", folder);
    require(text, "VAULT/SLUG", () -> pin.skill().contains("/"), "skills", folder, "skill");
    require(text, "a UUID", () -> Ids.isUuid(pin.id()), "skills", folder, "id");
    require(
        text,
        "a time such as 2026-03-01T12:00:00.000Z",
        () -> Instant.parse(pin.at()).isBefore(Instant.MAX),
        "skills",
        folder,
        "at");
    require(text, "a digest", () -> !pin.digest().isEmpty(), "skills", folder, "digest");
    require(
        text,
        "a list of UUIDs",
        () -> pin.needs().stream().allMatch(Ids::isUuid),
        "skills",
        folder,
        "needs");
    require(
        text,
        "among the lock's agents",
        () -> lock.agents().containsAll(lock.agentsOf(pin)),
        "skills",
        folder,
        "agents");
    require(
        text,
        "a list of UUIDs",
        () -> Stream.ofNullable(pin.named()).flatMap(List::stream).allMatch(Ids::isUuid),
        "skills",
        folder,
        "named");
  }

  /** A field that is missing is null, whatever its type says. */
  private void require(String text, String what, BooleanSupplier holds, String... field) {
    boolean whole;
    try {
      whole = holds.getAsBoolean();
    } catch (NullPointerException | DateTimeException lacking) {
      whole = false;
    }
    if (!whole) {
      throw damaged(lineOf(text, field), String.join(".", field) + " must be " + what);
    }
  }

  private static int lineOf(String text, String... field) {
    int at = 0;
    for (String key : field) {
      Matcher found = Pattern.compile(Pattern.quote('"' + key + '"') + "\\s*:").matcher(text);
      at = found.find(at) ? found.end() : at;
    }
    return (int) text.substring(0, at).lines().count();
  }

  private Stop damaged(int line, String reason) {
    return new Stop(
        file
            + " is damaged"
            + (line > 0 ? " at line " + line : "")
            + ": "
            + reason
            + ". Correct it, or take the file back from git, and its pins are kept");
  }
}

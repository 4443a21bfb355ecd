package dev.skillstream.install;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.remote.Codec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What {@code skillstream.lock} holds: enough to install the same bytes again, and no secret.
 *
 * @param skills by the name of their folder
 */
public record Lock(int lockfileVersion, List<String> agents, SortedMap<String, Pin> skills) {
  public static final String FILE = "skillstream.lock";

  /** Only a lock that uses {@code agents} or {@code named} in a pin needs version 2. */
  static final int VERSION = 2;

  /**
   * One skill.
   *
   * @param at the moment that it is read at, which also fixes the paths in its links
   * @param requested false if it is there only because another needs it
   * @param needs the ids of the skills that it needs
   * @param agents null if it is for all of the lock's agents
   * @param named the ids of the skills that it brings because it names them; null if it brings none
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Pin(
      String skill,
      String id,
      int version,
      String at,
      String digest,
      boolean requested,
      List<String> needs,
      @Nullable List<String> agents,
      @Nullable List<String> named) {
    Pin withDigest(String other) {
      return new Pin(skill, id, version, at, other, requested, needs, agents, named);
    }

    Pin withUse(
        boolean isRequested, @Nullable List<String> forAgents, @Nullable List<String> bringing) {
      return new Pin(skill, id, version, at, digest, isRequested, needs, forAgents, bringing);
    }

    boolean brings(String otherId) {
      return needs.contains(otherId) || (named != null && named.contains(otherId));
    }

    /**
     * The same, but that it no longer brings another skill. Its files may have named that one's
     * folder.
     */
    Pin without(String otherId) {
      UnaryOperator<List<String>> less =
          ids -> ids.stream().filter(one -> !one.equals(otherId)).toList();
      return !brings(otherId)
          ? this
          : new Pin(
              skill,
              id,
              version,
              at,
              "",
              requested,
              less.apply(needs),
              agents,
              named == null ? null : less.apply(named));
    }

    String slug() {
      return skill.substring(skill.indexOf('/') + 1);
    }
  }

  public Lock(List<String> agents, SortedMap<String, Pin> skills) {
    this(
        skills.values().stream().allMatch(pin -> pin.agents == null && pin.named == null)
            ? 1
            : VERSION,
        agents,
        skills);
  }

  public List<String> agentsOf(Pin pin) {
    return requireNonNullElse(pin.agents, agents);
  }

  /** Keeps the line ends that the file has. */
  public void save(Path file) throws IOException {
    boolean exists = Files.exists(file);
    String text = Codec.indented(this);
    SafeFiles.put(
        exists ? file.toRealPath() : file,
        (exists && Files.readString(file).contains("\r\n") ? text.replace("\n", "\r\n") : text)
            .getBytes(UTF_8),
        false,
        temporary -> {});
  }
}

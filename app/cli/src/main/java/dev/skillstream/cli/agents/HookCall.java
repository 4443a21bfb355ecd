package dev.skillstream.cli.agents;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.install.InstalledCopy;
import dev.skillstream.install.Lock;
import dev.skillstream.install.Project;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.remote.Codec;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.UsageKind;
import dev.skillstream.wire.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an agent's hook is told, as far as it names a skill and says where to look for it. The rest,
 * such as the prompt, is skipped.
 */
record HookCall(
    @Nullable String cwd,
    @JsonProperty("tool_input") @Nullable ToolInput toolInput,
    @JsonProperty("command_name") @Nullable String commandName) {
  /**
   * One folder's name. A plugin's skill has a colon in its name, and is not one that we installed.
   */
  private static final Pattern FOLDER = Pattern.compile("/?([\\w][\\w.-]{0,199})");

  record ToolInput(@Nullable String skill) {}

  /** Input that is not such JSON names no skill. */
  static HookCall read(InputStream in) {
    HookCall none = new HookCall(null, null, null);
    try {
      return requireNonNullElse(Codec.read(in.readAllBytes(), HookCall.class), none);
    } catch (IOException e) {
      return none;
    }
  }

  /** Null unless it names a skill that came from a store. */
  UsageMessages.@Nullable ReportedUse use(Agent agent, Terminal terminal) throws IOException {
    String name = toolInput != null && toolInput.skill != null ? toolInput.skill : commandName;
    Matcher folder = FOLDER.matcher(requireNonNullElse(name, "").strip());
    InstalledCopy copy = folder.matches() ? find(folder.group(1), agent, terminal) : null;
    return copy == null ? null : copy.use(Words.of(agent), UsageKind.INVOKED);
  }

  /** The first folder of that name is the one that the agent ran, even if it is not ours. */
  private @Nullable InstalledCopy find(String name, Agent agent, Terminal terminal)
      throws IOException {
    Map<Path, Path> locksByFolder = new LinkedHashMap<>();
    Path own = agent.place(terminal).root().resolve(name);
    // Claude Code prefers the user's own skill to a project's namesake.
    if (agent == Agent.CLAUDE) {
      locksByFolder.put(own, Project.globalLock(terminal));
    }
    Stream.of(requireNonNullElse(cwd, ""), terminal.variable("CLAUDE_PROJECT_DIR"))
        .filter(Objects::nonNull)
        .flatMap(start -> FolderWalk.upFrom(Path.of(start).toAbsolutePath().normalize()))
        .forEach(
            project ->
                locksByFolder.putIfAbsent(
                    project.resolve(agent.projectFolder()).resolve(name),
                    project.resolve(Lock.FILE)));
    locksByFolder.putIfAbsent(own, Project.globalLock(terminal));
    for (Map.Entry<Path, Path> place : locksByFolder.entrySet()) {
      if (Files.isDirectory(place.getKey())) {
        return InstalledCopy.in(place.getKey(), place.getValue());
      }
    }
    // The skill was installed for another agent, whose folder this one reads too.
    for (Path lock : locksByFolder.values()) {
      InstalledCopy pinned = InstalledCopy.pinned(name, lock);
      if (pinned != null) {
        return pinned;
      }
    }
    return null;
  }
}

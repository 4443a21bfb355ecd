package dev.skillstream.wire;

import dev.skillstream.event.Event;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers events into commands. Each vault's events must come in order, but those of different
 * vaults may be interleaved, as they are in backups of format 1 and in logs restored from them.
 */
public final class WholeCommands {
  private final Map<String, List<Event>> unfinished = new HashMap<>();

  /** The events of the command that this one ends; null if more are to come. */
  public @Nullable List<Event> add(Event event) {
    unfinished.computeIfAbsent(event.getVaultId(), vaultId -> new ArrayList<>()).add(event);
    return event.getLast() ? unfinished.remove(event.getVaultId()) : null;
  }

  public boolean isBetweenCommands() {
    return unfinished.isEmpty();
  }

  /**
   * Visits every command.
   *
   * @throws UncheckedIOException if the events end within one
   */
  public static void forEach(Iterator<Event> events, Consumer<List<Event>> action) {
    WholeCommands commands = new WholeCommands();
    events.forEachRemaining(event -> Optional.ofNullable(commands.add(event)).ifPresent(action));
    if (!commands.isBetweenCommands()) {
      throw new UncheckedIOException(new IOException("it ends within a command"));
    }
  }
}

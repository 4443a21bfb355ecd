package dev.skillstream.decider;

import dev.skillstream.command.Command;
import dev.skillstream.command.RestorationForwarded;
import dev.skillstream.command.SettlingForwarded;
import dev.skillstream.command.VaultForwarded;
import dev.skillstream.command.WatchForwarded;
import dev.skillstream.event.Event;
import dev.skillstream.event.ResourceRemoved;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillRemoved;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.event.TargetWatched;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.event.VaultOpened;
import dev.skillstream.event.VaultRegistered;
import dev.skillstream.state.EventApplier;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.value.Node;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Follows a log, and knows which work in a second vault it still owes. The commands that would have
 * done it were on their way when the backup was taken, and are not in it.
 */
public final class LooseEnds {
  private final Map<String, Command> openings = new LinkedHashMap<>();
  private final Set<String> opened = new HashSet<>();
  private final Map<String, Watch> crossingLinks = new LinkedHashMap<>();
  private final Set<Watch> watches = new LinkedHashSet<>();

  /** The links between vaults that a deletion has severed, by source id, target id and kind. */
  private final Map<List<String>, Watch> severed = new LinkedHashMap<>();

  private final Set<String> deleted = new HashSet<>();

  private record Watch(String vaultId, String targetId, String watcherVaultId) {}

  public void follow(Event event) {
    String vaultId = event.getVaultId();
    Object body = event.getBody();
    if (body instanceof UserRegistered user) {
      expect(
          user.getPersonalVaultId(),
          DirectoryRules.personalVaultOf(user.getUserId(), user.getName()));
    } else if (body instanceof VaultRegistered vault) {
      // The name and the colour were only in the command.
      boolean system = vault.getVaultId().equals(Reserved.SYSTEM_VAULT);
      expect(
          vault.getVaultId(),
          new VaultForwarded(
              vault.getSlug(),
              vault.getSlug(),
              system ? VaultType.SYSTEM_DEFAULT : VaultType.ENTERPRISE,
              null,
              system ? null : event.getActor()));
    } else if (body instanceof VaultOpened) {
      opened.add(vaultId);
      openings.remove(vaultId);
    } else if (body instanceof TargetWatched watched) {
      Watch watch = new Watch(vaultId, watched.getTargetId(), watched.getWatcherVaultId());
      if (watched.getWatching()) {
        watches.add(watch);
      } else {
        watches.remove(watch);
      }
    } else if (body instanceof SkillRemoved skill) {
      deleted.add(skill.getSkillId());
    } else if (body instanceof ResourceRemoved file) {
      deleted.add(file.getResourceId());
    } else if (body instanceof SkillWritten skill) {
      deleted.remove(skill.getSkillId());
    } else if (body instanceof ResourceWritten file) {
      deleted.remove(file.getResourceId());
    } else if (body instanceof LinkDelta delta) {
      followSevered(delta);
      delta.getRemoved().forEach(link -> crossingLinks.remove(link.getId()));
      delta.getAdded().stream()
          .filter(link -> !link.getTarget().getVaultId().equals(vaultId))
          .forEach(
              link ->
                  crossingLinks.put(
                      link.getId(),
                      new Watch(link.getTarget().getVaultId(), link.getTarget().getId(), vaultId)));
    }
  }

  private void followSevered(LinkDelta delta) {
    String vaultId = delta.getVaultId();
    Function<Link, List<String>> key =
        link -> List.of(delta.getSource().getId(), link.getTarget().getId(), link.getKind());
    for (Link link : delta.getRemoved()) {
      Node target = link.getTarget();
      if (EventApplier.severs(delta) && !target.getVaultId().equals(vaultId)) {
        severed.put(key.apply(link), new Watch(target.getVaultId(), target.getId(), vaultId));
      }
    }
    delta.getAdded().forEach(link -> severed.remove(key.apply(link)));
  }

  public List<Command> commands() {
    List<Command> commands = new ArrayList<>(openings.values());
    crossingLinks.values().stream()
        .distinct()
        .filter(watch -> !watches.contains(watch))
        .forEach(
            watch ->
                commands.add(
                    forwarded(
                        watch.vaultId, watch.watcherVaultId, new WatchForwarded(watch.targetId))));
    watches.stream()
        .filter(watch -> watch.vaultId.equals(watch.watcherVaultId))
        .forEach(
            watch ->
                commands.add(
                    forwarded(
                        watch.vaultId, watch.vaultId, new SettlingForwarded(watch.targetId))));
    severed.entrySet().stream()
        .filter(link -> link.getKey().subList(0, 2).stream().noneMatch(deleted::contains))
        .map(Map.Entry::getValue)
        .distinct()
        .forEach(
            watch ->
                commands.add(
                    forwarded(
                        watch.watcherVaultId,
                        watch.vaultId,
                        new RestorationForwarded(watch.targetId))));
    return commands;
  }

  private void expect(String vaultId, VaultForwarded opening) {
    if (!opened.contains(vaultId)) {
      openings.put(vaultId, forwarded(vaultId, Reserved.DIRECTORY, opening));
    }
  }

  private static Command forwarded(String vaultId, String from, Object change) {
    return new Command(
        Ids.derive("loose end", vaultId, from, change.toString()),
        vaultId,
        Reserved.SYSTEM_ACTOR,
        List.of(change),
        false,
        false,
        null,
        from);
  }
}

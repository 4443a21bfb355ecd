package dev.skillstream.transfer;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Manifest;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Target;
import dev.skillstream.skill.Item;
import dev.skillstream.skill.SkillView;
import dev.skillstream.terminal.ProgressLine;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.vault.VaultView;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps a folder of installed skills equal to the caller's enabled vaults. */
public final class Sync {
  private final SkillStore store;
  private final Terminal terminal;
  private final Path root;
  private final boolean force;
  private final String owner;

  /** Only folders whose manifest names this {@code owner} are changed or removed. */
  public Sync(SkillStore store, Terminal terminal, Path root, boolean force, String owner) {
    this.store = store;
    this.terminal = terminal;
    this.root = root;
    this.force = force;
    this.owner = owner;
  }

  public Tally run(List<VaultView> vaults) throws IOException {
    Map<String, Item> wanted = new TreeMap<>();
    Map<String, String> versions = new HashMap<>();
    for (VaultView vault : vaults) {
      for (SkillView.Listed skill : store.list(vault.id(), null)) {
        wanted.put(prefixOf(skill.item()) + skill.item().slug(), skill.item());
        versions.put(skill.item().id(), Integer.toString(skill.version()));
      }
    }
    List<String> others;
    try (Stream<Path> present = Files.list(Files.createDirectories(root))) {
      others =
          present
              .filter(path -> Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS))
              .map(path -> String.valueOf(path.getFileName()))
              .filter(name -> !wanted.containsKey(name))
              .toList();
    }
    Tally tally = new Tally(terminal);
    try (ProgressLine progress =
        new ProgressLine(terminal, "Syncing", wanted.size() + (long) others.size())) {
      tally.forEach(
          others,
          name -> name,
          progress,
          name -> {
            Manifest manifest = Manifest.in(root.resolve(name));
            if (manifest != null && manifest.owner().equals(owner)) {
              new FolderWriter(root.resolve(name), force).erase(manifest);
              tally.record(name, "removed", manifest.skillId());
            }
          });
      tally.forEach(
          wanted.entrySet(),
          Map.Entry::getKey,
          progress,
          skill -> install(skill.getKey(), skill.getValue(), versions, tally));
    }
    return tally;
  }

  private void install(String name, Item listed, Map<String, String> versions, Tally tally)
      throws IOException {
    Path folder = FolderWriter.inside(root, name);
    String id = listed.id();
    Manifest old = Manifest.in(folder);
    if (old != null && !old.owner().equals(owner) && !force) {
      throw new Stop(
          folder + " was written by another command, user or server; pass --force to take it over");
    }
    if (old != null
        && !force
        && old.shown().containsKey(id)
        && versions.entrySet().containsAll(old.shown().entrySet())
        && old.hashes().keySet().stream().allMatch(path -> Files.exists(folder.resolve(path)))) {
      tally.record(name, "unchanged", id);
      return;
    }
    SkillView skill = store.get(id, null, true);
    boolean changed =
        new Download(store, skill)
            .plain(
                new FolderWriter(folder, force),
                owner,
                prefixOf(listed),
                true,
                shownBy(skill, versions));
    tally.record(name, old == null ? "installed" : changed ? "updated" : "unchanged", id);
  }

  /** The versions that a rendering depends on. A broken mention may be mended by any change. */
  private static Map<String, String> shownBy(SkillView skill, Map<String, String> versions) {
    Map<String, Target> targets = skill.targetsById();
    Stream<String> texts =
        Stream.concat(
            Stream.of(skill.originalMarkdown()),
            skill.resources().stream()
                .filter(file -> Mentions.isScanned(file.path()))
                .map(file -> requireNonNullElse(file.content(), "")));
    if (!texts
        .flatMap(text -> Mentions.persisted(text).stream())
        .allMatch(mention -> targets.containsKey(mention.value()))) {
      return Map.of();
    }
    return Stream.concat(Stream.of(skill.id()), targets.values().stream().map(Target::skillId))
        .distinct()
        .collect(Collectors.toMap(id -> id, id -> versions.getOrDefault(id, "")));
  }

  /** A slug has no double hyphen, so skills of different vaults never share a folder. */
  private static String prefixOf(Item skill) {
    String vault = skill.vault().slug();
    return vault.equals(Reserved.PERSONAL_VAULT_SLUG) ? "" : vault + "--";
  }
}

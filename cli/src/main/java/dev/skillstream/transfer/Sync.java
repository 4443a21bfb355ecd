package dev.skillstream.transfer;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Manifest;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Target;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.RemoteSkill;
import dev.skillstream.terminal.ProgressLine;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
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
  private final Api api;
  private final Terminal terminal;
  private final Path root;
  private final boolean force;
  private final String owner;

  public Sync(Api api, Terminal terminal, Path root, boolean force) {
    this.api = api;
    this.terminal = terminal;
    this.root = root;
    this.force = force;
    // Skills that another server or user installed in the same folder are not ours to remove.
    owner =
        "sync "
            + api.get(Address.of("me")).path("id").asText()
            + " "
            + api.url().replace("//localhost:", "//127.0.0.1:");
  }

  /** The enabled vaults. The answer changes whenever anything in one of them does. */
  public static List<JsonNode> vaults(Api api) {
    return api.get(Address.of("vaults"))
        .path("items")
        .valueStream()
        .filter(vault -> vault.path("isEnabled").asBoolean())
        .toList();
  }

  public Tally run(List<JsonNode> vaults) throws IOException {
    Map<String, JsonNode> wanted = new TreeMap<>();
    Map<String, String> versions = new HashMap<>();
    for (JsonNode vault : vaults) {
      for (JsonNode skill :
          api.all(Address.of("skills").with("vault", vault.path("id").asText()))) {
        wanted.put(prefixOf(skill) + skill.path("slug").asText(), skill);
        versions.put(skill.path("id").asText(), skill.path("version").asText());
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

  private void install(String name, JsonNode listed, Map<String, String> versions, Tally tally)
      throws IOException {
    Path folder = FolderWriter.inside(root, name);
    String id = listed.path("id").asText();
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
    RemoteSkill skill = new RemoteSkill(api.get(Address.of("skills", id)));
    boolean changed =
        new Download(api, skill)
            .plain(
                new FolderWriter(folder, force),
                owner,
                prefixOf(listed),
                true,
                shownBy(skill, versions));
    tally.record(name, old == null ? "installed" : changed ? "updated" : "unchanged", id);
  }

  /** The versions that a rendering depends on. A broken mention may be mended by any change. */
  private static Map<String, String> shownBy(RemoteSkill skill, Map<String, String> versions) {
    Map<String, Target> targets = skill.targets();
    Stream<String> texts =
        Stream.concat(
            Stream.of(skill.markdown()),
            skill.resourcesByPath().entrySet().stream()
                .filter(file -> Mentions.isScanned(file.getKey()))
                .map(file -> file.getValue().path("content").asText()));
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
  private static String prefixOf(JsonNode skill) {
    String vault = skill.path("vault").path("slug").asText();
    return vault.equals(Reserved.PERSONAL_VAULT_SLUG) ? "" : vault + "--";
  }
}

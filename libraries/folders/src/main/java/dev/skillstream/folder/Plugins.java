package dev.skillstream.folder;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.Names;
import dev.skillstream.wire.Constraints;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says which plugin a skill belongs to: the one whose manifest lists it, or has it in its folder
 * {@code skills}. Without a manifest, the folder above {@code skills} gives the name.
 */
public final class Plugins {
  private static final Pattern IN_COLLECTION =
      Pattern.compile("(?s)((?:.*/)?([^/.][^/]*))/skills/[^/]+");
  private static final Pattern AMONG_PLUGINS =
      Pattern.compile("(?s)((?:.*/)?plugins/([^/.][^/]*))/skills/.+");

  private final Path root;

  /** For each folder, the paths that its manifests give to a plugin. */
  private final Map<Path, Map<Path, Plugin>> claims = new HashMap<>();

  /** A plugin, with its absolute folder. */
  public record Plugin(String name, Path folder) {}

  /** For the skills of the collection at {@code root}. Manifests above it count too. */
  public Plugins(Path root) {
    this.root = root.toAbsolutePath().normalize();
  }

  /** Null if it belongs to none. The skill's folder itself need not be there. */
  public @Nullable Plugin of(Path skill) {
    Path folder = skill.toAbsolutePath().normalize();
    for (Path home : FolderWalk.upFrom(folder).toList()) {
      Map<Path, Plugin> claimed = claims.computeIfAbsent(home, Plugins::claimsOf);
      Optional<Plugin> plugin =
          claimed.isEmpty()
              ? Optional.empty()
              : FolderWalk.upFrom(folder.resolve(Drafts.MAIN_FILE))
                  .flatMap(above -> Stream.ofNullable(claimed.get(above)))
                  .findFirst();
      if (plugin.isPresent()) {
        return plugin.get();
      } else if (Files.exists(home.resolve(".git"))) {
        break;
      }
    }
    return byLayout(folder);
  }

  /** The skill, with its plugin's name. */
  public SkillFolder place(SkillFolder skill) {
    Plugin plugin = of(skill.root());
    return plugin == null ? skill : skill.in(plugin.name, skill.slug());
  }

  private @Nullable Plugin byLayout(Path skill) {
    // The collection may be a plugin's folder of skills, or the plugin itself.
    Path above = FolderWalk.upFrom(root).limit(4).reduce(root, (lower, upper) -> upper);
    Matcher place = AMONG_PLUGINS.matcher(FolderWalk.relative(above, skill));
    if (place.matches()) {
      return named(place.group(2), above.resolve(place.group(1)));
    }
    place = IN_COLLECTION.matcher(FolderWalk.relative(root, skill));
    return skill.startsWith(root) && place.matches()
        ? named(place.group(2), root.resolve(place.group(1)))
        : null;
  }

  private static @Nullable Plugin named(String name, Path folder) {
    return name.isBlank() || name.length() > Names.MAX_LENGTH || !Constraints.isOneLine(name)
        ? null
        : new Plugin(Name.keyOf(name), folder.normalize());
  }

  private static Map<Path, Plugin> claimsOf(Path home) {
    Map<Path, Plugin> claimed = new HashMap<>();
    for (String place : PluginManifest.PLACES) {
      String text = Encodings.textOf(home.resolve(place));
      for (PluginManifest.Entry entry :
          text == null ? List.<PluginManifest.Entry>of() : PluginManifest.parse(text).entries()) {
        try {
          claim(home, entry, claimed);
        } catch (InvalidPathException noFileHasIt) {
          // The check reports the path as one that leads nowhere.
        }
      }
    }
    return claimed;
  }

  private static void claim(Path home, PluginManifest.Entry entry, Map<Path, Plugin> claimed) {
    PluginManifest.Listed source = entry.source();
    Plugin plugin = named(entry.name(), source == null ? home : home.resolve(source.path()));
    if (plugin == null) {
      return;
    }
    List<PluginManifest.Listed> listed = entry.lists().getOrDefault("skills", List.of());
    listed.forEach(path -> claimed.putIfAbsent(home.resolve(path.path()), plugin));
    // The plugins of a marketplace may share one folder, and then each lists its own skills.
    if (source == null || listed.isEmpty() || !source.path().isEmpty()) {
      claimed.putIfAbsent(plugin.folder.resolve("skills"), plugin);
      claimed.putIfAbsent(plugin.folder.resolve(Drafts.MAIN_FILE), plugin);
    }
  }

  /** Where manifests may lie that give the skills of a folder a plugin. Paths start at the top. */
  public static List<String> manifestsAbove(String folder) {
    return Stream.concat(
            Stream.of(""),
            FolderWalk.upFrom(Path.of(folder))
                .skip(1)
                .map(home -> FolderWalk.relative(Path.of(""), home) + "/"))
        .flatMap(home -> PluginManifest.PLACES.stream().map(place -> home + place))
        .toList();
  }
}

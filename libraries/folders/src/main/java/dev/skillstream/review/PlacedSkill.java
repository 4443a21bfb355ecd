package dev.skillstream.review;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.Plugins;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.Name;
import dev.skillstream.naming.Scopes;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A skill of a collection.
 *
 * @param place its folder, from the top of the work tree
 * @param pluginFolder what {@code ${CLAUDE_PLUGIN_ROOT}} stands for in its texts
 */
record PlacedSkill(String place, SkillFolder folder, String plugin, @Nullable String pluginFolder) {
  /** {@code top} is that of the tree in which the plugins are looked for. */
  static PlacedSkill of(String place, SkillFolder folder, Plugins plugins, Path top) {
    Plugins.Plugin plugin = plugins.of(top.resolve(place));
    return plugin != null
        ? new PlacedSkill(place, folder, plugin.name(), FolderWalk.relative(top, plugin.folder()))
        : new PlacedSkill(
            place,
            folder,
            Scopes.NO_PLUGIN,
            upFrom(place)
                .filter(above -> ("/" + above).endsWith("/skills"))
                .findFirst()
                .map(PlacedSkill::parentOf)
                .orElse(null));
  }

  /** A skill that we cannot read may still serve an agent, under its folder's name. */
  String slug() {
    return folder.slug().isEmpty() ? Name.keyOf(folder.folderName()) : folder.slug();
  }

  /** The path of one of its files, from the top. */
  String pathOf(String file) {
    boolean main = file.equals(Drafts.MAIN_FILE) && !folder.header().isEmpty();
    return FilePaths.normalize(place + "/" + (main ? folder.main().getFileName() : file));
  }

  /** The path from its folder to something in it. */
  String fileOf(String path) {
    return path.substring(Math.min(path.length(), place.isEmpty() ? 0 : place.length() + 1));
  }

  static String parentOf(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  /** A path and each folder above it, the top last. */
  static Stream<String> upFrom(String path) {
    return Stream.concat(
        Stream.iterate(path, above -> !above.isEmpty(), PlacedSkill::parentOf), Stream.of(""));
  }

  static boolean isUnder(String path, String folder) {
    return folder.isEmpty() || (path + "/").startsWith(folder + "/");
  }
}

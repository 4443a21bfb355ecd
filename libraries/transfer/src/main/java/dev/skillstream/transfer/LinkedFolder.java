package dev.skillstream.transfer;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.LinkedText;
import dev.skillstream.folder.Linker;
import dev.skillstream.folder.Siblings;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.naming.NameTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A folder's texts with mentions in place of their paths. Finding the paths is most of an import's
 * work, so it is done again only if one of them has come to lead somewhere else.
 *
 * @param neighbours what each path outside the folder led to
 */
record LinkedFolder(
    Map<String, LinkedText> texts,
    List<Finding> findings,
    Map<Path, Optional<Linker.Neighbour>> neighbours) {
  static LinkedFolder of(
      SkillFolder folder, Linker.Neighbours around, @Nullable NameTable<SkillFolder> names)
      throws IOException {
    List<Finding> findings = new ArrayList<>();
    Map<Path, Optional<Linker.Neighbour>> found = new HashMap<>();
    Linker.Neighbours noting =
        path ->
            found.computeIfAbsent(path, same -> Optional.ofNullable(around.at(path))).orElse(null);
    return new LinkedFolder(Linker.link(folder, noting, names, findings), findings, found);
  }

  /** The paths outside the folder that it names, and whether each leads anywhere. */
  Map<Path, Boolean> paths() {
    Map<Path, Boolean> paths = new HashMap<>();
    neighbours.forEach((path, neighbour) -> paths.put(path, neighbour.isPresent()));
    return paths;
  }

  /** With the ids that its stand-ins have got since. Null if anything else has changed. */
  @Nullable LinkedFolder updated(Linker.Neighbours around) {
    Map<Path, Optional<Linker.Neighbour>> now = new HashMap<>();
    Map<String, String> tokens = new HashMap<>();
    for (Map.Entry<Path, Optional<Linker.Neighbour>> path : neighbours.entrySet()) {
      Linker.Neighbour was = path.getValue().orElse(null);
      Linker.Neighbour is = around.at(path.getKey());
      now.put(path.getKey(), Optional.ofNullable(is));
      if (!Objects.equals(was, is)) {
        if (was == null
            || is == null
            || !was.token().equals(Siblings.standIn(is.slug(), is.path()))) {
          return null;
        }
        tokens.put(was.token(), is.token());
      }
    }
    Map<String, LinkedText> changed = new TreeMap<>(texts);
    if (!tokens.isEmpty()) {
      changed.replaceAll(
          (file, text) ->
              new LinkedText(
                  text.written(),
                  Mentions.replace(
                      text.text(),
                      Mentions.persisted(text.text()),
                      mention -> tokens.get(mention.writtenIn(text.text()))),
                  text.facts(),
                  text.keepsMentions()));
    }
    return new LinkedFolder(changed, findings, now);
  }
}

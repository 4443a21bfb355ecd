package dev.skillstream.git;

import dev.skillstream.folder.Mirrors;
import dev.skillstream.mentions.FilePaths;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A commit that moved a whole collection of skills.
 *
 * @param folder where the collection lies afterwards, from the top
 */
public record FolderMove(String commit, String folder) {
  /**
   * The first commit after {@code start} that leaves the repository's folder without a skill, and
   * puts at least half of those that it had at the same places in another. Null if there is none.
   */
  public static @Nullable FolderMove of(Repository repository, String start, String tip)
      throws IOException {
    Set<String> mains = new HashSet<>(repository.mainFiles(start));
    for (Map.Entry<String, List<Repository.Entry>> commit :
        repository.history(start, tip, List.of(repository.folder())).entrySet()) {
      List<Repository.Entry> changes =
          commit.getValue().stream().filter(Repository.Entry::isMain).toList();
      changes.forEach(main -> mains.add(main.path()));
      changes.stream().filter(Repository.Entry::isGone).forEach(main -> mains.remove(main.path()));
      String folder =
          mains.isEmpty()
                  && !changes.isEmpty()
                  && !leavesLinks(commit.getValue(), repository.folder())
              ? destination(repository, commit.getKey(), changes)
              : null;
      if (folder != null) {
        return new FolderMove(commit.getKey(), folder);
      }
    }
    return null;
  }

  /** A skill whose folder has become a link is still in the collection. */
  private static boolean leavesLinks(List<Repository.Entry> changes, String folder) {
    Set<String> homes =
        changes.stream()
            .filter(Repository.Entry::isMain)
            .map(main -> FilePaths.folderOf(main.path()))
            .collect(Collectors.toSet());
    return changes.stream()
        .anyMatch(
            link ->
                link.isLink() && !link.path().equals(folder) && homes.contains(link.path() + "/"));
  }

  private static @Nullable String destination(
      Repository repository, String commit, List<Repository.Entry> gone) throws IOException {
    int prefix = repository.folder().isEmpty() ? 0 : repository.folder().length() + 1;
    Set<String> places =
        gone.stream().map(main -> main.path().substring(prefix)).collect(Collectors.toSet());
    Map<String, Integer> votes = new TreeMap<>();
    for (Repository.Entry change : repository.changes(commit + "^", commit, List.of(""))) {
      String path = change.path();
      if (change.isMain() && !change.isGone()) {
        Stretch.upFrom(path)
            .skip(1)
            .filter(
                folder ->
                    places.contains(path.substring(folder.isEmpty() ? 0 : folder.length() + 1)))
            .forEach(folder -> votes.merge(folder, 1, Integer::sum));
      }
    }
    // A copy in an agent's folder is not the collection, unless there is no other.
    return votes.entrySet().stream()
        .filter(vote -> 2 * vote.getValue() >= places.size())
        .max(
            Comparator.comparing(
                    (Map.Entry<String, Integer> vote) -> !Mirrors.isCopy(vote.getKey() + "/"))
                .thenComparing(Map.Entry::getValue))
        .map(Map.Entry::getKey)
        .orElse(null);
  }
}

package dev.skillstream.git;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Fetches in one go what a partial clone lacks of a stretch of history. Left to itself, git would
 * ask its remote once for each object. In any other clone this does nothing.
 */
final class PartialClone {
  private final Stretch stretch;
  private final Git git;
  private final @Nullable String remote;

  PartialClone(Stretch stretch) throws IOException {
    this.stretch = stretch;
    git = stretch.repository().git();
    remote =
        git.ask(
                List.of(
                    "config",
                    "--get-regexp",
                    "^(remote\\..*\\.promisor|extensions\\.partialclone)$"))
            .out()
            .lines()
            .filter(line -> !line.endsWith(" false"))
            .map(
                line ->
                    line.replaceFirst("^extensions\\S+ |^remote\\.", "")
                        .replaceFirst("\\.promisor.*", ""))
            .findFirst()
            .orElse(null);
  }

  void fetchTrees() throws IOException {
    if (remote != null) {
      ask(remote, missing("--filter=blob:none"));
    }
  }

  void fetch(List<Repository.Entry> files) throws IOException {
    if (remote != null && !files.isEmpty()) {
      Set<String> wanted = missing("--no-filter");
      wanted.retainAll(files.stream().map(Repository.Entry::object).collect(Collectors.toSet()));
      ask(remote, wanted);
    }
  }

  private Set<String> missing(String filter) throws IOException {
    Set<String> missing = new TreeSet<>();
    List<List<String>> ranges = new ArrayList<>();
    stretch.starts().forEach(commit -> ranges.add(List.of("--no-walk", commit)));
    ranges.add(List.of("--first-parent", stretch.end(), "^" + stretch.start()));
    for (List<String> range : ranges) {
      List<String> arguments =
          new ArrayList<>(List.of("rev-list", "--objects", "--missing=print", filter));
      arguments.addAll(range);
      arguments.add("--");
      git.ask(arguments)
          .out()
          .lines()
          .filter(line -> line.startsWith("?"))
          .forEach(line -> missing.add(line.substring(1)));
    }
    return missing;
  }

  /** If this fails, git tries again for the first object that is read, and its error is shown. */
  private void ask(String from, Set<String> objects) throws IOException {
    if (!objects.isEmpty()) {
      git.ask(
          List.of(
              "-c",
              "fetch.negotiationAlgorithm=noop",
              "fetch",
              "--quiet",
              "--no-tags",
              "--no-write-fetch-head",
              "--no-auto-gc",
              "--recurse-submodules=no",
              "--filter=blob:none",
              "--stdin",
              "--",
              from),
          objects);
    }
  }
}

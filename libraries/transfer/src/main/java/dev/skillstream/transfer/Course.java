package dev.skillstream.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.git.FolderMove;
import dev.skillstream.git.Repository;
import dev.skillstream.mentions.Name;
import dev.skillstream.message.ImportMessages.Followed;
import dev.skillstream.message.ImportMessages.FollowedSkill;
import dev.skillstream.report.Stop;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a folder among those that a vault follows, and says what is left to import. A collection
 * that moves gets a new record. That record's repository id is derived from the old record, so any
 * clone can tell that it goes on from there and owns the same skills.
 */
final class Course {
  private final Repository repository;
  private final String tip;
  private final List<Followed> records;
  private final String location;
  private final String root;
  private final List<Leg> legs = new ArrayList<>();

  /**
   * A part of the history in which the collection lies in one folder.
   *
   * @param followed with the skills that came from its former folders too
   * @param move the commit to begin with, if the vault has the collection from another folder
   * @param isAway whether it ends at the tip, in another folder than the one that was given
   */
  record Leg(Followed followed, @Nullable String move, String end, boolean isAway) {}

  Course(Repository repository, String tip, List<Followed> records) throws IOException {
    this.repository = repository;
    this.tip = tip;
    this.records = records;
    location = repository.location();
    root = repository.isShallow() ? location : repository.root(tip);
    List<Followed> current = new ArrayList<>();
    for (Followed one : records) {
      if (isCurrent(one) && isOurs(one)) {
        current.add(one);
      }
    }
    String given = repository.folder();
    Followed own =
        current.stream().filter(one -> one.folder().equals(given)).findFirst().orElse(null);
    boolean empty = !current.isEmpty() && repository.mainFiles(tip).isEmpty();
    if (own != null) {
      plan(own, empty ? movesOf(own, current) : List.of());
    }
    for (int at = 0; legs.isEmpty() && at < current.size(); at++) {
      follow(current.get(at), current, empty);
    }
    if (legs.isEmpty()) {
      plan(new Followed(unusedId(), location, given, null, List.of()), List.of());
    }
    if (last().followed.folder().equals(given)
        && !Files.isDirectory(repository.top().resolve(given))) {
      throw new Stop(repository.top().resolve(given) + " does not exist");
    }
  }

  /** The first part that is not done; else the last. */
  Leg next() {
    return legs.stream()
        .filter(leg -> !leg.end.equals(leg.followed.commit()))
        .findFirst()
        .orElse(last());
  }

  Leg last() {
    return legs.get(legs.size() - 1);
  }

  /** The last commit that was imported whole, from whichever folder. */
  @Nullable String reached() {
    return legs.get(0).followed.commit();
  }

  static boolean isSame(Followed one, Followed other) {
    return one.repository().equals(other.repository()) && one.folder().equals(other.folder());
  }

  /** Takes another folder's record if its collection was once in the given folder, or is now. */
  private void follow(Followed other, List<Followed> current, boolean empty) throws IOException {
    String given = repository.folder();
    if (empty) {
      if (lineage(other).anyMatch(former -> former.folder().equals(given))) {
        plan(
            other,
            repository.at(other.folder()).mainFiles(tip).isEmpty()
                ? movesOf(other, current)
                : List.of());
      }
      return;
    }
    List<FolderMove> moves = new ArrayList<>(movesOf(other, current));
    FolderMove last = moves.isEmpty() ? null : moves.remove(moves.size() - 1);
    if (last != null && (given.isEmpty() || (last.folder() + "/").startsWith(given + "/"))) {
      moves.add(new FolderMove(last.commit(), given));
      plan(other, moves);
    } else if (last == null && !leadsOn(other) && looksMoved(other)) {
      legs.add(new Leg(successor(whole(other), given), tip, tip, false));
    }
  }

  private List<FolderMove> movesOf(Followed one, List<Followed> current) throws IOException {
    List<FolderMove> moves = new ArrayList<>();
    FolderMove move =
        leadsOn(one)
            ? FolderMove.of(repository.at(one.folder()), requireNonNull(one.commit()), tip)
            : null;
    // A folder that the vault follows in its own right does not take over another's skills.
    Set<String> taken =
        current.stream()
            .filter(other -> !other.equals(one))
            .map(Followed::folder)
            .collect(Collectors.toSet());
    while (move != null && !taken.contains(move.folder())) {
      moves.add(move);
      move = FolderMove.of(repository.at(move.folder()), move.commit(), tip);
    }
    return moves;
  }

  private boolean leadsOn(Followed one) throws IOException {
    String commit = one.commit();
    return commit != null && repository.holds(commit) && repository.leadsTo(tip, commit);
  }

  /** Without the history: its folder has no skill left, and the given one has half of them. */
  private boolean looksMoved(Followed one) throws IOException {
    Set<String> names =
        repository.mainFiles(tip).stream()
            .map(main -> Name.keyOf(main.replaceFirst("(?s)^(?:.*/)?([^/]+)/[^/]+$", "$1")))
            .collect(Collectors.toSet());
    List<FollowedSkill> live =
        whole(one).skills().stream().filter(skill -> !skill.deleted()).toList();
    long found = live.stream().filter(skill -> names.contains(skill.slug())).count();
    return found > 0
        && 2 * found >= live.size()
        && repository.at(one.folder()).mainFiles(tip).isEmpty();
  }

  private void plan(Followed first, List<FolderMove> moves) throws IOException {
    Followed followed = whole(first);
    String start = null;
    for (FolderMove move : moves) {
      legs.add(new Leg(followed, start, repository.require(move.commit() + "^"), false));
      followed = successor(followed, move.folder());
      start = move.commit();
    }
    legs.add(new Leg(followed, start, tip, !followed.folder().equals(repository.folder())));
  }

  /** A run that was killed may have begun the record already. */
  private Followed successor(Followed former, String folder) {
    Followed fresh = new Followed(successorId(former), location, folder, null, List.of());
    Stream<Followed> begun = records.stream().filter(one -> isSame(one, fresh));
    return joined(fresh, Stream.concat(begun, Stream.of(former)).toList());
  }

  private Followed whole(Followed one) {
    return joined(one, lineage(one).toList());
  }

  /** With the skills of these records, of which the latest comes first. */
  private Followed joined(Followed one, List<Followed> lineage) {
    Map<String, FollowedSkill> skills = new LinkedHashMap<>();
    for (int at = lineage.size() - 1; at >= 0; at--) {
      for (FollowedSkill skill : lineage.get(at).skills()) {
        skills.remove(skill.id());
        skills.put(skill.id(), skill);
      }
    }
    return new Followed(
        one.repository(), location, one.folder(), one.commit(), List.copyOf(skills.values()));
  }

  /** A record, and those of its collection's former folders. */
  private Stream<Followed> lineage(Followed one) {
    return Stream.iterate(
            Optional.of(one), Optional::isPresent, later -> later.flatMap(this::formerOf))
        .flatMap(Optional::stream);
  }

  private Optional<Followed> formerOf(Followed later) {
    return records.stream().filter(one -> successorId(one).equals(later.repository())).findFirst();
  }

  /** A record takes over from the former one once it has a whole commit. */
  private boolean isCurrent(Followed one) {
    return (one.commit() != null || formerOf(one).isEmpty())
        && records.stream()
            .noneMatch(
                later -> later.commit() != null && later.repository().equals(successorId(one)));
  }

  /**
   * A clone is known by where it came from, by its first commit, or by holding the last imported.
   */
  private boolean isOurs(Followed one) throws IOException {
    return one.location().equals(location)
        || lineage(one).anyMatch(former -> former.repository().equals(root))
        || (one.commit() != null && repository.holds(one.commit()));
  }

  /** A new collection may lie where one that has moved away did. */
  private String unusedId() {
    Set<String> used =
        records.stream()
            .filter(one -> one.folder().equals(repository.folder()))
            .map(Followed::repository)
            .collect(Collectors.toSet());
    String id = root;
    while (used.contains(id)) {
      id = Contents.hash(("again " + id).getBytes(UTF_8));
    }
    return id;
  }

  private static String successorId(Followed one) {
    return Contents.hash(("moved " + one.repository() + " " + one.folder()).getBytes(UTF_8));
  }
}

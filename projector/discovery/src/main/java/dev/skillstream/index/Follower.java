package dev.skillstream.index;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Database;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Limits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Brings one index up to the tables. It reads which skills changed from their history, so a write
 * does nothing for it, and a skill that changed ten times meanwhile is indexed once.
 */
public final class Follower {
  private static final int STEP = 100;
  private static final int LOADED_AT_ONCE = 2 * Limits.MIB;
  private static final String CHANGES =
      """
      SELECT skill_id, sequence FROM skill_version v
      WHERE vault_id = ? AND sequence > ? AND sequence <= ? AND NOT EXISTS (
        SELECT 1 FROM skill_version n WHERE n.skill_id = v.skill_id AND n.version = v.version + 1
          AND n.sequence <= ?)
      ORDER BY sequence
      """;
  private static final String HEADS =
      "SELECT id, (SELECT MAX(sequence) FROM command_log c WHERE c.vault_id = v.id) FROM vault v";

  private final Database database;
  private final Index index;
  private final Map<String, Lock> locks = new ConcurrentHashMap<>();
  private final Map<String, Long> reached = new ConcurrentHashMap<>();

  /**
   * The sequence that each vault is being indexed up to. A step skips a version that is replaced by
   * then, so a goal must not move until it is reached.
   */
  private final Map<String, Long> goals = new ConcurrentHashMap<>();

  private record Head(String vaultId, long sequence) {}

  private record Change(String skillId, long sequence) {}

  private record Step(@Nullable Checkpoint from, Checkpoint to, List<String> changed) {}

  public Follower(Database database, Index index) {
    this.database = database;
    this.index = index;
  }

  /** Makes every index of these tables, in any process, start again. */
  public static void newGeneration(Database database) {
    database.write(
        sql ->
            sql.update(
                "INSERT INTO projection_state (name, value) VALUES ('edition', ?) ON CONFLICT"
                    + " (name) DO UPDATE SET value = excluded.value",
                UUID.randomUUID().toString()));
  }

  public static String generation(Sql sql) {
    return requireNonNullElse(
        sql.first(String.class, "SELECT value FROM projection_state WHERE name = 'edition'"), "");
  }

  /** The sequence up to which the index shows a vault. */
  public long sequenceOf(String vaultId) {
    Checkpoint at = database.<@Nullable Checkpoint>read(sql -> index.checkpointOf(sql, vaultId));
    return at == null ? 0 : at.sequence();
  }

  /** Has it ask the index again how far it is. */
  public void forget() {
    reached.clear();
  }

  /**
   * Works until the index shows what these vaults, or with null all, held when it was called.
   *
   * @param goOn asked before each step
   * @return false if it was told to stop first
   */
  public boolean catchUp(@Nullable Collection<String> vaultIds, BooleanSupplier goOn) {
    for (Head head :
        database.read(
            sql ->
                vaultIds == null
                    ? sql.list(Head.class, HEADS)
                    : sql.list(Head.class, HEADS + " WHERE id IN (?*)", vaultIds))) {
      while (reached.getOrDefault(head.vaultId, 0L) < head.sequence) {
        if (!goOn.getAsBoolean()) {
          return false;
        }
        if (!step(head)) {
          break;
        }
      }
    }
    return true;
  }

  /** False if the tables have gone back to before the head. */
  private boolean step(Head head) {
    Lock stepping = locks.computeIfAbsent(head.vaultId, same -> new ReentrantLock(true));
    stepping.lock();
    try {
      if (reached.getOrDefault(head.vaultId, 0L) >= head.sequence) {
        return true;
      }
      long goal = goals.computeIfAbsent(head.vaultId, same -> head.sequence);
      Step step = database.read(sql -> plan(sql, head.vaultId, goal));
      if (!step.to.equals(step.from)) {
        index.apply(head.vaultId, step.from, step.to, step.changed, load(step.changed));
      }
      Checkpoint now =
          database.<@Nullable Checkpoint>read(sql -> index.checkpointOf(sql, head.vaultId));
      if (step.changed.size() >= STEP || !step.to.equals(now)) {
        return true;
      }
      goals.remove(head.vaultId);
      reached.put(head.vaultId, step.to.sequence());
      return step.to.sequence() >= goal;
    } finally {
      stepping.unlock();
    }
  }

  private Step plan(Sql sql, String vaultId, long goal) {
    HistoryQueries history = new HistoryQueries(sql);
    Checkpoint from = index.checkpointOf(sql, vaultId);
    // Beside a later version, whose rules must not be undone, its entries are taken as they are.
    int rules = Math.max(index.rules(), from == null ? 0 : from.rules());
    LongFunction<Checkpoint> at =
        sequence ->
            new Checkpoint(
                rules,
                generation(sql),
                sequence,
                Optional.ofNullable(history.command(vaultId, sequence))
                    .map(HistoryQueries.Logged::commandId)
                    .orElse(""));
    long done = from != null && from.equals(at.apply(from.sequence())) ? from.sequence() : 0;
    List<Change> changes = new ArrayList<>();
    sql.scan(
        Change.class,
        change ->
            (changes.size() < STEP || change.sequence == changes.get(changes.size() - 1).sequence)
                && changes.add(change),
        CHANGES,
        vaultId,
        done,
        goal,
        goal);
    long to =
        changes.size() < STEP
            ? Math.max(done, Math.min(goal, history.sequenceOf(vaultId)))
            : changes.get(changes.size() - 1).sequence;
    return new Step(from, at.apply(to), changes.stream().map(Change::skillId).toList());
  }

  /** A few at a time, so that neither a connection nor much text is held while they are indexed. */
  private Stream<SkillTexts> load(List<String> ids) {
    Iterator<String> left = ids.iterator();
    return Stream.generate(
            () ->
                database.read(
                    sql -> {
                      SkillQueries skills = new Tables(sql).skills();
                      List<SkillTexts> some = new ArrayList<>();
                      for (long size = 0; size < LOADED_AT_ONCE && left.hasNext(); ) {
                        Skill skill = skills.byId(left.next());
                        if (skill != null) {
                          some.add(SkillTexts.load(skills, skill));
                          size += some.get(some.size() - 1).size();
                        }
                      }
                      return some;
                    }))
        .takeWhile(some -> !some.isEmpty())
        .flatMap(List::stream);
  }
}

package dev.skillstream.search;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skillstream.index.Checkpoint;
import dev.skillstream.index.Index;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.tables.Sql;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.lucene.index.ConcurrentMergeScheduler;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.TieredMergePolicy;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.SearcherManager;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One process's Lucene index of all skills. Its checkpoints are saved with its entries, so after a
 * crash it goes on from its last save, and one that cannot be read is simply made again.
 */
public final class SearchIndex implements Index, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SearchIndex.class);
  private static final String PURGES = "purges";

  private final Directory directory;
  private final IndexWriter writer;
  private final SearcherManager searchers;
  private final Map<String, Checkpoint> checkpoints = new ConcurrentHashMap<>();
  private final Cache<List<?>, Scope> scopes =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(16).build();
  private volatile long purges;

  /**
   * A skill that was found, with a score from 0 to 1.
   *
   * @param words the words of the query that it has, the most telling first
   * @param weak whether it has too little of the query to be likely to fit
   */
  public record Hit(Skill skill, double score, Explanation why, List<String> words, boolean weak) {}

  /** The best hits, and how many there are in all. */
  public record Hits(List<Hit> best, int total) {}

  private interface Work<T> {
    T run() throws IOException;
  }

  public SearchIndex(Path folder) throws IOException {
    directory = new MMapDirectory(Files.createDirectories(folder));
    writer = open();
    searchers = new SearcherManager(writer, null);
    writer
        .getLiveCommitData()
        .forEach(
            saved -> {
              String[] parts = saved.getValue().split(" ", 4);
              if (saved.getKey().equals(PURGES)) {
                purges = Long.parseLong(parts[0]);
              } else if (Integer.parseInt(parts[0]) == SearchDocuments.RULES) {
                checkpoints.put(
                    saved.getKey(),
                    new Checkpoint(
                        SearchDocuments.RULES, parts[1], Long.parseLong(parts[2]), parts[3]));
              }
            });
  }

  private IndexWriter open() throws IOException {
    try {
      if (DirectoryReader.indexExists(directory)) {
        DirectoryReader.open(directory).close();
      }
      return new IndexWriter(directory, settings());
    } catch (IOException | IllegalArgumentException e) {
      LOG.warn("The search index cannot be read, and is made again: {}", e.toString());
      for (String file : directory.listAll()) {
        directory.deleteFile(file);
      }
      return new IndexWriter(directory, settings());
    }
  }

  private static IndexWriterConfig settings() {
    ConcurrentMergeScheduler merging = new ConcurrentMergeScheduler();
    merging.setMaxMergesAndThreads(6, 1);
    return new IndexWriterConfig(Terms.ANALYZER)
        .setMergePolicy(new TieredMergePolicy().setForceMergeDeletesPctAllowed(0))
        .setMergeScheduler(merging)
        .setMaxFullFlushMergeWaitMillis(0)
        .setCommitOnClose(false);
  }

  @Override
  public int rules() {
    return SearchDocuments.RULES;
  }

  @Override
  public @Nullable Checkpoint checkpointOf(Sql sql, String vaultId) {
    return checkpoints.get(vaultId);
  }

  @Override
  public void apply(
      String vaultId,
      @Nullable Checkpoint from,
      Checkpoint to,
      List<String> changed,
      Stream<SkillTexts> live) {
    Set<String> gone = new HashSet<>(changed);
    live.forEach(
        texts -> {
          gone.remove(texts.skill().id());
          io(
              () ->
                  writer.updateDocument(
                      new Term(SearchDocuments.ID, texts.skill().id()), SearchDocuments.of(texts)));
        });
    gone.forEach(id -> io(() -> writer.deleteDocuments(new Term(SearchDocuments.ID, id))));
    checkpoints.put(vaultId, to);
  }

  /** Drops what belongs to other tables than these, as after a restore into this data folder. */
  public void keepOnlyWhatIsIn(Sql sql) {
    checkpoints.forEach(
        (vaultId, checkpoint) -> {
          HistoryQueries.Logged command =
              new HistoryQueries(sql).command(vaultId, checkpoint.sequence());
          if (command == null || !command.commandId().equals(checkpoint.commandId())) {
            io(() -> writer.deleteDocuments(new Term(SearchDocuments.VAULT, vaultId)));
            checkpoints.remove(vaultId);
            purges = -1;
          }
        });
  }

  /** Ranks the skills of some vaults, and then loads the best from the tables. */
  public Hits find(
      String query,
      Set<String> vaultIds,
      int limit,
      Function<Function<SkillQueries, Hits>, Hits> read) {
    Ranking.Result ranked =
        io(
            () -> {
              searchers.maybeRefreshBlocking();
              IndexSearcher searcher = searchers.acquire();
              try {
                DirectoryReader reader = (DirectoryReader) searcher.getIndexReader();
                Scope scope =
                    scopes.get(
                        List.of(reader.getReaderCacheHelper().getKey(), Set.copyOf(vaultIds)),
                        key -> io(() -> new Scope(reader, vaultIds)));
                return new Ranking(reader, scope).run(query, limit);
              } finally {
                searchers.release(searcher);
              }
            });
    return read.apply(
        skills -> {
          List<Hit> hits = new ArrayList<>();
          for (Ranking.Ranked one : ranked.best()) {
            Skill skill = skills.byId(one.skillId());
            if (skill != null && vaultIds.contains(skill.vaultId())) {
              hits.add(
                  new Hit(
                      skill,
                      one.score(),
                      Explanation.of(
                          skill,
                          () -> requireNonNullElse(skills.markdown(skill), ""),
                          ranked.terms(),
                          one.score() == 1),
                      one.words(),
                      one.weak()));
            }
          }
          return new Hits(hits, ranked.total());
        });
  }

  /** The number of rows that the purge log had when the files were last rewritten. */
  public long purges() {
    return purges;
  }

  /** Rewrites every file that still holds a replaced or deleted entry. */
  public void vacuum(long purgeCount) {
    io(
        () -> {
          writer.flush();
          writer.forceMergeDeletes(true);
          searchers.maybeRefreshBlocking();
          return save(purgeCount);
        });
    purges = purgeCount;
  }

  public void save() {
    io(
        () -> {
          searchers.maybeRefreshBlocking();
          return save(purges);
        });
  }

  private synchronized long save(long purgeCount) throws IOException {
    Map<String, String> saved = new HashMap<>(Map.of(PURGES, Long.toString(purgeCount)));
    checkpoints.forEach(
        (vaultId, checkpoint) ->
            saved.put(
                vaultId,
                checkpoint.rules()
                    + " "
                    + checkpoint.generation()
                    + " "
                    + checkpoint.sequence()
                    + " "
                    + checkpoint.commandId()));
    writer.setLiveCommitData(saved.entrySet());
    return writer.commit();
  }

  private static <T> T io(Work<T> work) {
    try {
      return work.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    try (directory;
        writer;
        searchers) {
      save(purges);
    }
  }
}

package dev.skillstream.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.named.NameIndex;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.query.BacklogQueries;
import dev.skillstream.tables.Database;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacklogQueriesTest {
  @Test
  void aBacklogIsCountedInVersionsFromWhereTheGraphOrAnIndexStands(@TempDir Path folder) {
    try (ProjectedVault vault = new ProjectedVault(folder)) {
      Database database = vault.database();
      Follower names = new Follower(database, new NameIndex(database, new RecentScans()));
      LongSupplier graph =
          () -> database.read(sql -> new BacklogQueries(sql).graphSequence(ProjectedVault.ID));
      vault.accept(ProjectedVault.skill("a", "a", ""));
      assertThat(List.of(graph.getAsLong(), names.sequenceOf(ProjectedVault.ID))).containsOnly(0L);
      vault.recordReferences();
      names.catchUp(null, () -> true);
      vault.accept(ProjectedVault.skill("b", "b", ""), ProjectedVault.skill("c", "c", ""));

      long reached = graph.getAsLong();

      assertThat(names.sequenceOf(ProjectedVault.ID)).isEqualTo(reached);
      assertThat(List.of(1, 2))
          .map(
              count ->
                  database.<Boolean>read(
                      sql ->
                          new BacklogQueries(sql)
                              .hasVersionsAfter(ProjectedVault.ID, reached, count)))
          .containsExactly(true, false);
    }
  }
}

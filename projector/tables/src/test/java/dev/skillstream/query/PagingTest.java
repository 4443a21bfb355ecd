package dev.skillstream.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.tables.Database;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@MethodSource("dev.skillstream.tables.EmptyTables#ofEachDialect")
class PagingTest {
  private final Database database;

  /** The tests share a database, so each has vaults of its own. */
  private final String vault = UUID.randomUUID().toString();

  private final String other = UUID.randomUUID().toString();

  PagingTest(Database database) {
    this.database = database;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5, 6})
  void pagesOfSeveralVaultsGiveEachSkillOnceNewestFirstThoughTimesTie(int limit) {
    addSkill(vault, "e", 1);
    addSkill(other, "c", 2);
    addSkill(vault, "b", 2);
    addSkill(vault, "d", 2);
    addSkill(other, "a", 3);

    List<String> pages = pages(limit, skill -> true);

    assertThat(String.join("", pages)).isEqualTo("abcde");
    assertThat(pages).hasSize((5 + limit - 1) / limit);
  }

  @Test
  void aPageIsFilledFromPastTheSkillsThatTheFilterDrops() {
    Stream.of("a", "b", "c", "d", "e").forEach(slug -> addSkill(vault, slug, 1));

    assertThat(pages(2, skill -> !"bc".contains(skill.slug()))).containsExactly("ad", "e");
  }

  @Test
  void aPageOfLinkChangesEndsWithAWholeDelta() {
    database.write(
        sql -> {
          sql.update("INSERT INTO command_log VALUES (?, 1, 'first', 'ann', '')", vault);
          for (int link = 0; link < 5; link++) {
            sql.update(
                "INSERT INTO link_change VALUES (?, 1, ?, ?, '', 'added', 'manual', ?, 'skill',"
                    + " 's', 's', 'skill', 't', 't', 'v', 'related', 'manual', NULL)",
                vault,
                link / 3,
                link,
                "link" + link);
          }
          return true;
        });

    assertThat(linksAfterEvent(-1)).containsExactly("link0", "link1", "link2");
    assertThat(linksAfterEvent(0)).containsExactly("link3", "link4");
  }

  private List<String> linksAfterEvent(int event) {
    return database.read(sql -> new HistoryQueries(sql).linkChanges(vault, 1, event, 2)).stream()
        .map(HistoryQueries.LinkChange::linkId)
        .toList();
  }

  /** Each page as the slugs of its skills. */
  private List<String> pages(int limit, Predicate<Skill> filter) {
    return database.read(
        sql -> {
          List<String> pages = new ArrayList<>();
          SkillQueries.After after = SkillQueries.After.START;
          for (boolean more = true; more && pages.size() < 10; ) {
            SkillQueries.Slice page =
                new Tables(sql).skills().page(List.of(vault, other), after, limit, filter);
            pages.add(page.skills().stream().map(Skill::slug).collect(Collectors.joining()));
            Skill last = page.skills().get(page.skills().size() - 1);
            after = new SkillQueries.After(last.createdAt(), last.id());
            more = page.more();
          }
          return pages;
        });
  }

  private void addSkill(String vaultId, String slug, int second) {
    database.write(
        sql ->
            sql.update(
                "INSERT INTO skill (id, vault_id, version, slug, name, description, markdown_hash,"
                    + " frontmatter, metadata, created_by, created_at, updated_at, renamed_at)"
                    + " VALUES (?, ?, 1, ?, '', '', '', '{}', '{}', '', ?, '', '')",
                slug + vault,
                vaultId,
                slug,
                Instant.ofEpochSecond(second)));
  }
}

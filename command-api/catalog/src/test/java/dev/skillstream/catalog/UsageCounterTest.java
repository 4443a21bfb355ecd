package dev.skillstream.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.caller.Caller;
import dev.skillstream.counting.UsageArchive;
import dev.skillstream.counting.UsageCounter;
import dev.skillstream.counting.UsageTables;
import dev.skillstream.json.Binder;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.metering.UsageFigures;
import dev.skillstream.tables.Dialect;
import dev.skillstream.testbed.Http;
import dev.skillstream.usage.SkillUsed;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.UsageLimits;
import dev.skillstream.write.Intent;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What the totals make of the records of the usage topic, whoever wrote them. */
@ParameterizedClass
@EnumSource(Dialect.class)
class UsageCounterTest {
  private static final Instant NOW = Instant.parse("2031-03-20T12:00:00Z");

  private final Dialect dialect;
  private InProcessStore store;
  private Caller author;
  private String skill;

  UsageCounterTest(Dialect dialect) {
    this.dialect = dialect;
  }

  @BeforeEach
  void open() throws Exception {
    store = new InProcessStore(dialect);
    author = store.catalog().callers().authenticate(store.adminToken());
    skill =
        store
            .catalog()
            .skillWrites()
            .create(
                Intent.of(author),
                Binder.bind(
                    Http.object("slug", "a", "name", "a", "description", "d", "skillMarkdown", ""),
                    NewSkill.class,
                    Binder.Mode.STRICT))
            .getIds()
            .get(0);
  }

  @AfterEach
  void close() throws Exception {
    store.close();
  }

  @Test
  void eachUseCountsOnceAndWhatCannotBeTrueIsDropped() throws Exception {
    Instant yesterday = NOW.minus(Duration.ofDays(1));
    List<SkillUsed> uses =
        List.of(
            use("1").build(),
            use("1").build(),
            use("2").setHow("read").setTime(NOW.minusSeconds(60)).build(),
            use("3").setTime(yesterday).build(),
            use("4").setHow("installed").setTime(NOW.plusSeconds(60)).build(),
            use("1").setUserId(null).setHow("shared").build(),
            use("5").setVersion(null).build());
    List<SkillUsed> impossible =
        List.of(
            use("").build(),
            use("x".repeat(129)).build(),
            use("6").setHow("dreamt").build(),
            use("7").setVersion(2).build(),
            use("8").setVersion(0).build(),
            use("9").setSkillId("\0").build(),
            use("10").setVaultId(Reserved.SYSTEM_VAULT).build(),
            use("11").setUserId(store.newCaller().id()).build(),
            use("12").setUserId("nobody").build(),
            use("13").setTime(NOW.minus(Duration.ofDays(31))).build(),
            use("14").setTime(Instant.ofEpochMilli(Long.MAX_VALUE)).build());

    assertThat(count(uses)).isZero();
    assertThat(count(impossible)).isEqualTo(impossible.size());
    assertThat(count(List.of(use("1").setTime(yesterday).build(), use("15").build()))).isZero();

    assertThat(
            rows(
                "SELECT day, version, uses, reads, invocations, installs, downloads, people,"
                    + " last_used FROM skill_usage ORDER BY day, version"))
        .containsExactly(
            "2031-03-19 1 1 0 1 0 0 1 2031-03-19T12:00:00.000Z",
            "2031-03-20 0 1 0 1 0 0 1 2031-03-20T12:00:00.000Z",
            "2031-03-20 1 3 1 2 1 1 1 2031-03-20T12:00:00.000Z");
    assertThat(everything().toString()).doesNotContain(author.id());
  }

  @Test
  void marksAndPeopleAreForgottenAndTheTotalsStay() throws Exception {
    count(List.of(use("1").build()));
    List<String> counted = everything();

    UsageTables.forget(store.database(), NOW.plus(UsageLimits.KEPT));
    assertThat(everything()).isEqualTo(counted);
    UsageTables.forget(store.database(), NOW.plus(Duration.ofDays(32)));
    assertThat(rows("SELECT * FROM usage_mark")).isEmpty();
    assertThat(rows("SELECT * FROM usage_person")).hasSize(1);
    UsageTables.forget(store.database(), NOW.plus(Duration.ofDays(91)));
    assertThat(everything()).containsExactly(counted.get(0));
    assertThat(figures().items()).extracting(UsageMessages.SkillUsage::people).containsExactly(1);
  }

  @Test
  void anArchiveBringsBackTheTotalsAndWhatWasCounted() throws Exception {
    assertThat(UsageArchive.of(store.database())).isNull();
    List<SkillUsed> uses =
        IntStream.range(0, 10_000)
            .mapToObj(n -> use("u" + n).setTime(NOW.minus(Duration.ofDays(n % 20))).build())
            .toList();
    count(uses);
    List<String> counted = everything();
    byte[] archive = UsageArchive.of(store.database());
    count(List.of(use("later").build()));

    UsageArchive.restore(store.database(), archive);
    count(uses);

    assertThat(everything()).isEqualTo(counted);
  }

  @Test
  void anArchiveMayHoldMoreThanOneJsonDocumentCan() throws Exception {
    List<UsageMessages.DailyTotal> totals =
        IntStream.range(0, 50_000)
            .mapToObj(
                n ->
                    new UsageMessages.DailyTotal(
                        "vault", "skill-" + n, "2031-03-01", 1, 1, 1, 0, 0, 1, null))
            .toList();
    store
        .database()
        .write(
            sql -> {
              new UsageTables(sql).add(totals);
              return true;
            });

    UsageArchive.restore(store.database(), UsageArchive.of(store.database()));

    assertThat(rows("SELECT SUM(uses) FROM skill_usage")).containsExactly("100000");
  }

  @Test
  void aTimeWithoutCountingIsNoTimeWithoutUse() {
    count(List.of(use("1").setTime(NOW.minus(Duration.ofDays(9))).build()));
    setCounting(true);
    assertThat(figures().firstDay()).isEqualTo("2031-03-11");

    setCounting(false);
    assertThat(figures())
        .extracting(UsageMessages.UsageReport::counting, UsageMessages.UsageReport::firstDay)
        .containsExactly(false, null);
    setCounting(true);
    count(List.of(use("2").build()));
    assertThat(figures().firstDay()).isEqualTo("2031-03-20");
    UsageMessages.UsageReach warning =
        store
            .catalog()
            .reads()
            .read(
                author,
                reading ->
                    new UsageFigures(reading).reachOf(reading.lastVersion(skill, null), List.of()));
    assertThat(warning.sentence()).contains("used 2 times by 1 person since 2031-03-11");
  }

  private void setCounting(boolean counting) {
    store
        .database()
        .write(
            sql -> {
              new UsageTables(sql).setCounting(counting, NOW);
              return true;
            });
  }

  private UsageMessages.UsageReport figures() {
    return store
        .catalog()
        .reads()
        .read(author, reading -> new UsageFigures(reading).of(skill, null, Instant.EPOCH));
  }

  private SkillUsed.Builder use(String id) {
    return SkillUsed.newBuilder()
        .setId(id)
        .setVaultId(author.user().personalVaultId())
        .setSkillId(skill)
        .setVersion(1)
        .setTime(NOW)
        .setUserId(author.id())
        .setHow("invoked");
  }

  private int count(List<SkillUsed> uses) {
    return store.database().write(sql -> new UsageCounter(sql, NOW).count(uses));
  }

  private List<String> everything() {
    return Stream.of(
            "skill_usage ORDER BY day, version",
            "usage_mark ORDER BY mark",
            "usage_person ORDER BY person, version")
        .flatMap(table -> rows("SELECT * FROM " + table).stream())
        .toList();
  }

  private List<String> rows(String query) {
    return store.rows(query);
  }
}

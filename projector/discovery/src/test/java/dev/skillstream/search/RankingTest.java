package dev.skillstream.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skillstream.index.SkillTexts;
import dev.skillstream.query.Skill;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.lucene.document.Field;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RankingTest {
  private static final String MINE = "mine";

  private final List<List<Field>> documents = new ArrayList<>();

  @Test
  void aWordCountsMostInTheNameAndLeastInTheText() throws IOException {
    add("alpha", "Helps.", "Deploy it.");
    add("beta", "Helps to deploy.", "Do it.");
    add("deploy-tool", "Helps.", "Do it.");
    add("gamma", "Helps.", "Do it.");

    assertThat(slugsFor("deploy")).containsExactly("deploy-tool", "beta", "alpha");
  }

  @Test
  void anExactNameComesFirstWithTheFullScore() throws IOException {
    add("deploy-deploy", "Deploy, deploy and deploy.", "# Deploy");
    add("deploy", "Helps.", "");

    assertThat(rank("Deploy", 10).best().get(0))
        .extracting(Ranking.Ranked::skillId, Ranking.Ranked::score)
        .containsExactly("deploy", 1.0);
  }

  @Test
  void aRareWordCountsMoreThanACommonOne() throws IOException {
    add("alpha", "Handles files.", "");
    add("beta", "Handles files.", "");
    add("gamma", "Handles invoices.", "");

    assertThat(slugsFor("files invoices")).containsExactly("gamma", "alpha", "beta");
  }

  @ParameterizedTest
  @ValueSource(strings = {"kuber", "kuberntes", "clusters", "KUBÉRNETES"})
  void aShortQueryForgivesStartsTyposEndingsAndAccents(String query) throws IOException {
    add("alpha", "Runs a Kubernetes cluster.", "");
    add("beta", "Writes letters.", "");

    assertThat(slugsFor(query)).containsExactly("alpha");
  }

  @ParameterizedTest
  @ValueSource(strings = {"secuirty", "sceurity", "simplificaiton", "engineerign", "engineerinng"})
  void aSlipIsForgivenEvenIfItHidesTheEndingOfItsWord(String query) throws IOException {
    add("alpha", "Security engineering and simplification.", "");
    add("beta", "Writes letters.", "");

    assertThat(slugsFor(query)).containsExactly("alpha");
  }

  @Test
  void whatASkillSaysItIsNotForCountsLittle() throws IOException {
    add("alpha", "Writes letters. Do not use for invoices.", "");
    add("beta", "Writes letters, reports, notes, minutes and also invoices.", "");

    assertThat(slugsFor("invoices")).containsExactly("beta", "alpha");
  }

  @Test
  void aHitWithLittleOfALongQueryIsWeak() throws IOException {
    add("alpha", "Rotates database passwords safely.", "");
    add("beta", "Writes letters.", "Keep them safely.");

    assertThat(rank("rotate the database passwords safely", 10).best())
        .extracting(Ranking.Ranked::skillId, Ranking.Ranked::weak)
        .containsExactly(tuple("alpha", false), tuple("beta", true));
  }

  @Test
  void tiesGoBySlugAndTheTotalCountsPastTheLimit() throws IOException {
    Stream.of("gamma", "alpha", "delta", "beta").forEach(slug -> add(slug, "Deploys.", ""));

    Ranking.Result result = rank("deploy", 2);

    assertThat(result.best()).extracting(Ranking.Ranked::skillId).containsExactly("alpha", "beta");
    assertThat(result.total()).isEqualTo(4);
  }

  @Test
  void anotherVaultChangesNeitherHitsNorScores() throws IOException {
    add("alpha", "Handles files.", "");
    add("beta", "Handles invoices.", "");
    Ranking.Result alone = rank("files invoices", 10);

    addTo("theirs", "invoices", "Invoices, and a long story about many more invoices.", "");

    assertThat(rank("files invoices", 10)).isEqualTo(alone);
  }

  @Test
  void forATaskManyFilesDoNotOutweighATextOnTheSubject() throws IOException {
    add("alpha", "Helps.", "Rotate database passwords safely. " + "Then check logs. ".repeat(20));
    add("gamma", "Helps.", "Write letters.");
    Map<String, String> many = new HashMap<>(Map.of("SKILL.md", "Run a database safely."));
    for (int n = 0; n < 30; n++) {
      many.put(
          n + ".md", "Other things entirely. ".repeat(50) + (n < 3 ? "Rotate passwords." : ""));
    }
    addTo(MINE, "beta", "Helps.", many);

    assertThat(slugsFor("rotate database passwords safely")).containsExactly("alpha", "beta");
  }

  @Test
  void wordsSuchAsTheAreFoundButMakeNoTextLonger() throws IOException {
    add("alpha", "Helps.", "The deploy on all of the others that it has.");
    add("beta", "Helps.", "Deploy servers, queues, caches.");

    assertThat(slugsFor("deploy")).containsExactly("alpha", "beta");
    assertThat(slugsFor("of The")).containsExactly("alpha");
    assertThat(slugsFor("one")).isEmpty();
  }

  @Test
  void inALookUpAHeadingCountsMoreThanACommentInCode() throws IOException {
    add("alpha", "Helps.", "```\n# Deploy\n```");
    add("beta", "Helps.", "```\n```\n## Deploy");

    assertThat(slugsFor("deploy")).containsExactly("beta", "alpha");
  }

  private void add(String slug, String description, String text) {
    addTo(MINE, slug, description, text);
  }

  /** A skill's id and name are its slug. */
  private void addTo(String vaultId, String slug, String description, String text) {
    addTo(vaultId, slug, description, Map.of("SKILL.md", text));
  }

  private void addTo(String vaultId, String slug, String description, Map<String, String> texts) {
    Skill skill =
        new Skill(
            slug,
            vaultId,
            1,
            slug,
            slug,
            description,
            "",
            "{}",
            null,
            "{}",
            null,
            null,
            "",
            "",
            "");
    documents.add(SearchDocuments.of(new SkillTexts(skill, List.of(), texts)));
  }

  private List<String> slugsFor(String query) throws IOException {
    return rank(query, 10).best().stream().map(Ranking.Ranked::skillId).toList();
  }

  private Ranking.Result rank(String query, int limit) throws IOException {
    try (IndexWriter writer =
        new IndexWriter(new ByteBuffersDirectory(), new IndexWriterConfig(Terms.ANALYZER))) {
      writer.addDocuments(documents);
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        return new Ranking(reader, new Scope(reader, Set.of(MINE))).run(query, limit);
      }
    }
  }
}

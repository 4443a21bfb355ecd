package dev.skillstream.rest;

import static dev.skillstream.testbed.Person.texts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(RestServer.class)
class SearchTest {
  private final RestServer backend;
  private final Person me;
  private final Http http;

  SearchTest(RestServer backend) {
    this.backend = backend;
    me = backend.newUser();
    http = me.http();
  }

  @Test
  void typosWordStartsSignsAndCjkAreFoundAtOnce() {
    me.skill(
        "docker",
        "Builds images.",
        "name",
        "Docker Compose",
        "description",
        "Containers for development");
    me.skill(
        "deploy",
        "Push the Dockerfile at 100% load, with max_size.",
        "description",
        "Kubernetes rollouts");
    me.skill("notes", "毎日の会議を記録する", "name", "整理会议记录", "description", "Café résumé");
    backend.newUser().skill("docker", "");
    Map<String, String> expected =
        Map.of(
            "docker",
            "docker deploy",
            "dokcer",
            "docker",
            "kuberntes",
            "deploy",
            "compose docker",
            "docker deploy",
            "%",
            "deploy",
            "_",
            "deploy",
            "会议",
            "notes",
            "記録",
            "notes",
            "cafe",
            "notes",
            "zebra",
            "");

    expected.forEach(
        (query, slugs) ->
            assertThat(
                    String.join(
                        " ",
                        texts(
                            http.get("/search?vault=personal&q=" + URLEncoder.encode(query, UTF_8))
                                .path("items"),
                            "/slug")))
                .as(query)
                .isEqualTo(slugs));

    assertThat(texts(http.get("/completions?vault=personal&q=COMP").path("items"), "/label"))
        .containsExactly("Docker Compose");
  }

  private JsonNode search(String query) {
    return http.get("/search?vault=personal&q=" + URLEncoder.encode(query, UTF_8)).path("items");
  }

  @Test
  void aSentenceFindsItsSkillAndTheSnippetSaysWhy() {
    me.skill(
        "migrations",
        "Lock timeouts matter when adding columns.",
        "description",
        "Change a database schema without downtime. Do not use for backups.");
    me.skill("dumps", "", "description", "Take backups, and bring them back");
    JsonNode hits =
        search(
            "Hi! We keep changing our schemas on Fridays and the site goes down, what should we"
                + " do?");
    assertThat(texts(hits, "/slug")).containsExactly("migrations");
    assertThat(hits.at("/0/snippet").asText()).contains("Change a database schema");
    assertThat(search("timeout").at("/0/snippet").asText()).contains("Lock timeouts");
    assertThat(texts(search("backups"), "/slug")).containsExactly("dumps", "migrations");
  }

  @Test
  void anExactNameComesFirstAndOtherVaultsChangeNoScore() {
    me.skill("plan-plan", "plan plan plan", "description", "Plan a plan");
    String plain = me.skill("plan", "");
    JsonNode before = search("planning about");
    backend.newUser().skill("plans", "plan");
    assertThat(search("planning about")).isEqualTo(before);
    assertThat(texts(search("Plan"), "/slug")).containsExactly("plan", "plan-plan");
    me.delete(plain);
    assertThat(texts(search("Plan"), "/slug")).containsExactly("plan-plan");
  }

  @Test
  void aPurgeReachesTheIndexesFiles() throws IOException {
    String id = me.skill("leak", "Use the `qzjxkvwsecret` skill.");
    assertThat(search("qzjxkvwsecret")).hasSize(1);
    me.update(id, "skillMarkdown", "Nothing.");
    http.rest("POST", "/skills/" + id + "/purge", null).ok();
    try (org.apache.lucene.store.Directory files =
            org.apache.lucene.store.FSDirectory.open(
                backend.store().folder().resolve("search-index"));
        org.apache.lucene.index.IndexReader index =
            org.apache.lucene.index.DirectoryReader.open(files)) {
      assertThat(index.docFreq(new org.apache.lucene.index.Term("TEXT", "qzjxkvwsecret"))).isZero();
      assertThat(index.docFreq(new org.apache.lucene.index.Term("NAME", "leak"))).isPositive();
    }
  }

  @Test
  void aTaskIsFoundInResourcesAndNotInWhatADescriptionSaysOfOthers() {
    me.skill("copy", "", "description", "Writes pages. For welcome email sequences, see drip.");
    me.skill(
        "drip",
        "",
        "description",
        "Writes sequences",
        "resources",
        List.of(Http.object("path", "references/a.md", "content", "A welcome email.")));
    JsonNode hits = search("please draft our welcome email sequences");
    assertThat(texts(hits, "/slug")).containsExactly("drip", "copy");
    assertThat(texts(hits.at("/0/matchedWords"), ""))
        .containsExactly("sequences", "welcome", "email");
  }
}

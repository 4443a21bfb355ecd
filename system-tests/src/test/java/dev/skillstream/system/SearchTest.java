package dev.skillstream.system;

import static dev.skillstream.system.Person.texts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skillstream.testbed.Http;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Backend.class)
class SearchTest {
  private final Backend backend;
  private final Person me;
  private final Http http;

  SearchTest(Backend backend) {
    this.backend = backend;
    me = backend.newUser();
    http = me.http();
  }

  @Test
  void searchGivesTheSameAnswersBeforeAndAfterIndexing() throws SQLException {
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
            "docker",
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
    Runnable check =
        () ->
            expected.forEach(
                (query, slugs) ->
                    assertThat(
                            String.join(
                                " ",
                                texts(
                                    http.get(
                                            "/search?vault=personal&q="
                                                + URLEncoder.encode(query, UTF_8))
                                        .path("items"),
                                    "/slug")))
                        .as(query)
                        .isEqualTo(slugs));
    check.run();
    try (Connection sql = backend.connect();
        Statement statement = sql.createStatement()) {
      await()
          .until(
              () -> {
                try (ResultSet pending = statement.executeQuery("SELECT * FROM search_pending")) {
                  return !pending.next();
                }
              });
    }
    check.run();
    assertThat(texts(http.get("/completions?vault=personal&q=COMP").path("items"), "/label"))
        .containsExactly("Docker Compose");
  }
}

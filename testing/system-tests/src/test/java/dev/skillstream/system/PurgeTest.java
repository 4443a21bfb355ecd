package dev.skillstream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.wire.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** It changes the broker's settings and rebuilds the tables, so it has a server of its own. */
class PurgeTest {
  @TempDir Path work;
  @AutoClose private Deployment store;

  @Test
  void purgedContentLeavesTheTablesTheIndexAndTheLog() throws Exception {
    store = Deployment.start(Backend.SQLITE, work);
    Cluster cluster = store.cluster();
    CliUser me = store.newUser();
    String marker = "marker" + UUID.randomUUID().toString().replace("-", "").substring(0, 20);
    JsonNode skill =
        me.create(
            "leaky",
            "key " + marker,
            "resources",
            List.of(Http.object("path", "big.txt", "content", "x ".repeat(200_000) + marker)));
    Path data = store.served().data();
    await()
        .until(
            () ->
                me.http().get("/search?q=" + marker).path("total").asInt() == 1
                    && !Folders.holding(data, "skillstream.events-", marker).isEmpty());
    me.update(
        "leaky",
        "skillMarkdown",
        "mended",
        "resources",
        List.of(Http.object("id", skill.at("/resources/0/id"), "delete", true)));
    me.cli("purge", "leaky", "--yes").ok();

    assertThat(Folders.holding(data, "tables.db", marker.substring(8))).isEmpty();
    assertThat(me.http().rest("GET", "/skills/leaky?version=1", null).status()).isEqualTo(410);
    assertThat(me.cli("history", "leaky", "--json").json()).hasSize(2);
    assertThat(me.cli("replay").ok().out())
        .doesNotContain(Base64.getEncoder().encodeToString(("key " + marker).getBytes(UTF_8)));
    try (Admin admin = cluster.admin()) {
      ConfigResource events =
          new ConfigResource(ConfigResource.Type.TOPIC, cluster.topics().events());
      admin
          .incrementalAlterConfigs(
              Map.of(
                  events,
                  List.of(set("max.compaction.lag.ms", "100"), set("file.delete.delay.ms", "0")),
                  new ConfigResource(ConfigResource.Type.BROKER, "1"),
                  List.of(set("log.cleaner.backoff.ms", "200"))))
          .all()
          .get();
      // Only a write closes the segment that holds the marker.
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInterval(Duration.ofMillis(500))
          .ignoreExceptions()
          .until(
              () -> {
                me.update("leaky", "name", Person.unique("n"));
                return Folders.holding(data, "skillstream.events-", marker).isEmpty();
              });
    }
    assertThat(store.admin().cli("rebuild").ok().out()).contains("mended 0 differences");
  }

  private static AlterConfigOp set(String name, String value) {
    return new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET);
  }
}

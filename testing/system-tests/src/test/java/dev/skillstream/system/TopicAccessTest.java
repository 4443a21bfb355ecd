package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliUser;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.testbed.Http;
import dev.skillstream.wire.Cluster;
import org.junit.jupiter.api.Test;

/** What a token or a producer may do with the topics themselves. */
class TopicAccessTest {
  private final Http admin = Backend.SQLITE.admin();
  private final CliUser me = Backend.SQLITE.newUser();

  @Test
  void aReadOnlyTokenGetsNoBackup() {
    Http reader =
        admin.as(
            admin.rest("POST", "/tokens", object("readOnly", true)).ok().path("token").asText());
    assertThat(reader.rest("GET", "/admin/backup", null).status()).isEqualTo(403);
  }

  @Test
  void aProducerCannotWriteAsADisabledUser() throws Exception {
    String vault = me.personalVault();
    admin.rest("PATCH", "/users/" + me.id(), object("disabled", true)).ok();
    try (SkillstreamClient client =
        new SkillstreamClient(
            Cluster.at(Backend.SQLITE.served().kafka(), admin.url() + "/registry"))) {
      assertThat(
              client
                  .submit(
                      new CommandBuilder(vault, me.id())
                          .add(
                              SkillCreated.newBuilder()
                                  .setSlug("late")
                                  .setName("late")
                                  .setDescription("Late")
                                  .setMarkdown("")
                                  .build()))
                  .get()
                  .getCode())
          .isEqualTo(ProblemCode.FORBIDDEN);
    }
  }
}

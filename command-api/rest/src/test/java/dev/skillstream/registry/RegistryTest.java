package dev.skillstream.registry;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.command.Command;
import dev.skillstream.rest.RestServer;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class RegistryTest {
  private final Person me = RestServer.SQLITE.newUser();

  @Test
  void theRegistryAnswersWhatSerializersAsk() {
    Http registry = me.http().as(null);
    JsonNode latest =
        registry
            .send("GET", "/registry/subjects/skillstream.commands-value/versions/latest", null)
            .ok();
    assertThat(
            new Schema.Parser()
                .parse(
                    registry
                        .send("GET", "/registry/schemas/ids/" + latest.path("id"), null)
                        .ok()
                        .path("schema")
                        .asText())
                .getName())
        .isEqualTo("Command");
    ObjectNode generated = Http.object("schema", Command.getClassSchema().toString());
    assertThat(
            registry
                .send("POST", "/registry/subjects/skillstream.commands-value/versions", generated)
                .ok()
                .path("id"))
        .isEqualTo(latest.path("id"));
    assertThat(
            registry
                .send("POST", "/registry/subjects/x/versions", Http.object("schema", "\"int\""))
                .status())
        .isEqualTo(409);
    assertThat(
            registry
                .send("POST", "/registry/subjects/x", Http.object("schema", "{"))
                .json()
                .path("error_code")
                .asInt())
        .isEqualTo(42201);
    assertThat(
            registry
                .send("GET", "/registry/schemas/ids/999", null)
                .json()
                .path("error_code")
                .asInt())
        .isEqualTo(40403);
  }
}

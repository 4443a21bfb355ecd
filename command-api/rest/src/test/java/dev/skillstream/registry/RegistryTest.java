package dev.skillstream.registry;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.command.Command;
import dev.skillstream.rest.RestServer;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.wire.BuiltInRegistry;
import java.util.List;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

  @ParameterizedTest
  @CsvSource({
    "GET,/associations/resources/-/skillstream.commands",
    "POST,/associations",
    "PUT,/config",
    "DELETE,/subjects/x"
  })
  void aCallThatItDoesNotKnowIsNotFoundInTheRegistrysOwnWords(String method, String path) {
    Http.Answer answer = RestServer.SQLITE.admin().as(null).send(method, "/registry" + path, null);
    assertThat(List.of(answer.status(), answer.json().path("error_code").asInt()))
        .containsOnly(404);
  }

  @Test
  void aConsoleCanBrowseIt() {
    Http http = RestServer.SQLITE.admin().as(null);
    assertThat(http.send("GET", "/registry/mode", null).ok().path("mode").asText())
        .isEqualTo("READONLY");
    assertThat(http.send("GET", "/registry/schemas", null).ok())
        .hasSameSizeAs(new BuiltInRegistry().all());
    assertThat(
            http.send(
                    "GET",
                    "/registry/subjects/skillstream.events-value/versions/1/referencedby",
                    null)
                .text())
        .isEqualTo("[]");
  }
}

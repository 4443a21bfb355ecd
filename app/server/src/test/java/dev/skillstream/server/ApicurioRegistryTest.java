package dev.skillstream.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.skillstream.wire.BuiltInRegistry;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against a mock of the two calls of Apicurio's REST API v2. A drill uses the real registry. */
class ApicurioRegistryTest {
  private static final String CONTENT = "/apis/registry/v2/ids/contentIds/";

  /** A text's content id is its place here. */
  private final CopyOnWriteArrayList<String> contents =
      new CopyOnWriteArrayList<>(List.of("\"string\"", "syntax = \"proto3\";"));

  private final Set<String> artifacts = ConcurrentHashMap.newKeySet();
  private final HttpServer mock =
      HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
  private final String url = "http://127.0.0.1:" + mock.getAddress().getPort();
  private volatile boolean failing;

  ApicurioRegistryTest() throws IOException {
    mock.createContext("/apis/registry/v2/groups/default/artifacts", this::create);
    mock.createContext(CONTENT, this::content);
    mock.start();
  }

  @AfterEach
  void stop() {
    mock.stop(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/", "/apis/registry/v2", "/apis/registry/v2/"})
  void eachShippedSchemaHasItsContentIdUnderItsSubject(String ending) {
    ApicurioRegistry registry = new ApicurioRegistry(url + ending, Topics.DEFAULT);

    for (Schema schema : new BuiltInRegistry().all()) {
      assertThat(contents.get(registry.idOf(schema))).isEqualTo(schema.toString());
      assertThat(artifacts).contains(BuiltInRegistry.subjectOf(schema, Topics.DEFAULT));
    }
  }

  @Test
  void aSecondStartGetsTheSameIds() {
    ApicurioRegistry first = new ApicurioRegistry(url, Topics.DEFAULT);
    ApicurioRegistry second = new ApicurioRegistry(url, Topics.DEFAULT);

    assertThat(Wire.types()).allMatch(type -> first.idOf(type) == second.idOf(type));
  }

  @Test
  void anotherProgramsIdGivesASchemaOnlyIfItExistsAndIsAvro() {
    ApicurioRegistry registry = new ApicurioRegistry(url, Topics.DEFAULT);

    assertThat(registry.schemaOf(0)).isEqualTo(Schema.create(Schema.Type.STRING));
    assertThat(registry.schemaOf(1)).isNull();
    assertThat(registry.schemaOf(9_999)).isNull();
  }

  @Test
  void aFailingRegistryIsNotTakenForOneThatLacksTheId() {
    ApicurioRegistry registry = new ApicurioRegistry(url, Topics.DEFAULT);
    failing = true;

    assertThatThrownBy(() -> registry.schemaOf(0)).hasMessageContaining("answered 500");
    assertThatThrownBy(() -> new ApicurioRegistry(url, Topics.DEFAULT))
        .hasMessageContaining("answered 500");
  }

  private void create(HttpExchange call) throws IOException {
    String text = new String(call.getRequestBody().readAllBytes(), UTF_8);
    boolean isNew = artifacts.add(call.getRequestHeaders().getFirst("X-Registry-ArtifactId"));
    if (!call.getRequestMethod().equals("POST")
        || !"AVRO".equals(call.getRequestHeaders().getFirst("X-Registry-ArtifactType"))) {
      answer(call, 400, "{\"error_code\":400}");
    } else if (!isNew && !call.getRequestURI().getQuery().contains("ifExists=RETURN_OR_UPDATE")) {
      answer(call, 409, "{\"error_code\":409}");
    } else {
      contents.addIfAbsent(text);
      answer(call, 200, "{\"globalId\":7000,\"contentId\":" + contents.indexOf(text) + "}");
    }
  }

  private void content(HttpExchange call) throws IOException {
    int id = Integer.parseInt(call.getRequestURI().getPath().substring(CONTENT.length()));
    if (id < contents.size()) {
      answer(call, 200, contents.get(id));
    } else {
      answer(call, 404, "{\"error_code\":404,\"name\":\"ContentNotFoundException\"}");
    }
  }

  private void answer(HttpExchange call, int status, String body) throws IOException {
    try (call) {
      // On a connection that stays open, this server's small writes each wait for a delayed ACK.
      call.getResponseHeaders().set("Connection", "close");
      call.sendResponseHeaders(failing ? 500 : status, 0);
      call.getResponseBody().write(body.getBytes(UTF_8));
    }
  }
}

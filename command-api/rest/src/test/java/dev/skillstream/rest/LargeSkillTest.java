package dev.skillstream.rest;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.catalog.InProcessStore;
import dev.skillstream.http.ServedStore;
import dev.skillstream.json.Json;
import dev.skillstream.tables.Dialect;
import dev.skillstream.testbed.Person;
import dev.skillstream.wire.Limits;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** It takes all the room that a server has for content, so it has a server of its own. */
class LargeSkillTest {
  private static final int FILES = 5;
  private static final int READERS = 12;

  @AutoClose private ServedStore server;

  @Test
  void oneNearTheLimitIsCopiedSyncedAndReadByManyAtOnce() throws Exception {
    server = ServedStore.start(new InProcessStore(Dialect.SQLITE), RestServer.SQLITE::routes);
    Person me = Person.addedBy(server.admin());
    // One character outside Latin-1 doubles what a Java string takes.
    String text = "世" + "x".repeat(Limits.FILE_SIZE - Limits.KIB);
    me.create(
        "large",
        "",
        "resources",
        IntStream.range(0, FILES)
            .mapToObj(n -> object("path", n + ".csv", "content", text))
            .toList());

    me.http().rest("POST", "/skills/large/duplicate", null).ok();
    JsonNode page = me.http().query("skills.syncPage", "{}").ok().at("/result/data");
    assertThat(Person.texts(page.path("items"), "/slug")).containsExactly("large-copy");
    assertThat(page.path("nextCursor")).isEqualTo(page.at("/items/0/id"));

    Callable<Long> read =
        () -> {
          HttpResponse<InputStream> answer = me.http().open("/api/v1/skills/large");
          assertThat(answer.statusCode()).isEqualTo(200);
          long size = 0;
          try (JsonParser body = Json.MAPPER.createParser(answer.body())) {
            while (body.nextToken() != null) {
              if (body.currentToken().isScalarValue()
                  && List.of("content", "renderedContent")
                      .contains(String.valueOf(body.currentName()))) {
                assertThat(body.getText().startsWith(text)).as("a file's text").isTrue();
                size += body.getTextLength();
              }
            }
          }
          return size;
        };
    ExecutorService readers = Executors.newFixedThreadPool(READERS);
    try {
      assertThat(readers.invokeAll(Collections.nCopies(READERS, read)))
          .allSatisfy(
              size -> assertThat(size.get()).isGreaterThanOrEqualTo(2L * FILES * text.length()));
    } finally {
      readers.shutdown();
    }
  }
}

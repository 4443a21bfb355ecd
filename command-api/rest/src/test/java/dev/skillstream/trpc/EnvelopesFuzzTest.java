package dev.skillstream.trpc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.json.Json;
import dev.skillstream.message.Failure;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.SkillPatch;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

class EnvelopesFuzzTest {
  private static final Caller CALLER = new Caller(null, "", Map.of(), false);
  private static final Envelopes ENVELOPES =
      new Envelopes(
          List.of(
              Procedure.query("list", SkillReadProcedures.Paged.class, (caller, input) -> input),
              Procedure.query("get", SkillReadProcedures.BySlug.class, (caller, input) -> input),
              Procedure.mutation("create", NewSkill.class, (caller, input) -> input.slug()),
              Procedure.mutation("update", SkillPatch.class, (caller, input) -> true),
              Procedure.mutation("role", VaultProcedures.NewRole.class, (caller, input) -> input)));

  static Stream<byte[]> seeds() {
    return Stream.of(
            "\0list\n{\"limit\":5,\"search\":\"x\"}",
            "\1list,get\n{\"0\":{},\"1\":{\"slug\":\"s\"}}",
            "\2role\n{\"vaultId\":\"x\",\"role\":\"admin\"}",
            "\3create,update\n"
                + "{\"0\":{\"slug\":\"s\",\"name\":\"n\",\"description\":\"d\",\"skillMarkdown\":\"\",\"metadata\":{\"a\":1e5}},\"1\":{\"sourceUrl\":null,\"resources\":[{\"path\":\"a\",\"contentBase64\":\"AA==\"}]}}")
        .map(seed -> seed.getBytes(UTF_8));
  }

  /** The first byte chooses batching and the method, and the first line names the calls. */
  @MethodSource("seeds")
  @FuzzTest
  void everyCallGetsOneEnvelopeAndNoneIsAServerError(byte[] data) throws IOException {
    String[] parts = new String(data, ISO_8859_1).split("\n", 2);
    if (parts.length < 2 || parts[0].isEmpty()) {
      return;
    }
    boolean batch = (data[0] & 1) != 0;
    String calls = parts[0].substring(1);
    Envelopes.Reply reply =
        ENVELOPES.answer(calls, batch, (data[0] & 2) != 0, CALLER, () -> parse(parts[1]));
    JsonNode body = Json.MAPPER.readTree(Json.MAPPER.writeValueAsString(reply.body()));
    assertThat(reply.status()).isLessThan(500);
    assertThat(reply.failures()).noneMatch(failure -> failure.kind() == Failure.Kind.INTERNAL);
    if (body.isArray()) {
      assertThat(body).hasSize(calls.split(",", -1).length);
    }
    assertThat(body.isArray() ? body : List.of(body))
        .allMatch(envelope -> envelope.has("result") != envelope.has("error"));
  }

  private static JsonNode parse(String bytes) {
    try {
      return Json.parse(new ByteArrayInputStream(bytes.getBytes(ISO_8859_1)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

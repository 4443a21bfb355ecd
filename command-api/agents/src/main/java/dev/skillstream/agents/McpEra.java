package dev.skillstream.agents;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.http.Statuses;
import dev.skillstream.json.Json;
import dev.skillstream.message.Failure;
import dev.skillstream.wire.Limits;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.jackson2.JacksonMcpJsonMapper;
import io.modelcontextprotocol.spec.McpSchema;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the SDK's two servers have in common. */
final class McpEra {
  static final String NAME = "skillstream";
  static final String VERSION =
      requireNonNullElse(McpEra.class.getPackage().getImplementationVersion(), "0");
  static final String CALLER = "skillstream.caller";
  static final int MAX_REQUEST = 8 * Limits.MIB;
  static final Map<String, Object> EXTENSION = Map.of("directoryRead", true);
  static final McpJsonMapper JSON = new JacksonMcpJsonMapper(new ObjectMapper());

  private McpEra() {}

  static McpTransportContext contextOf(HttpServletRequest request) {
    return McpTransportContext.create(Map.of(CALLER, request.getAttribute(CALLER)));
  }

  static ObjectNode answer(
      McpMethods methods, McpTransportContext context, String method, @Nullable Object parameters) {
    return methods.answer(
        (Caller) context.get(CALLER),
        method,
        parameters == null ? Json.object() : Json.MAPPER.valueToTree(parameters));
  }

  static int codeOf(Failure failure) {
    return Statuses.of(failure) < 429
        ? McpSchema.ErrorCodes.INVALID_PARAMS
        : McpSchema.ErrorCodes.INTERNAL_ERROR;
  }
}

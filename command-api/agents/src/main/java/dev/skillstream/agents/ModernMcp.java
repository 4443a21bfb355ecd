package dev.skillstream.agents;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Secrets;
import dev.skillstream.message.Failure;
import io.modelcontextprotocol.modern.McpException;
import io.modelcontextprotocol.modern.McpSchema;
import io.modelcontextprotocol.modern.server.HmacRequestStateCodec;
import io.modelcontextprotocol.modern.server.McpAsyncResponse;
import io.modelcontextprotocol.modern.server.McpFeature;
import io.modelcontextprotocol.modern.server.McpRequestContext;
import io.modelcontextprotocol.modern.server.McpServer;
import io.modelcontextprotocol.modern.server.RequestStateCodec;
import io.modelcontextprotocol.modern.server.transport.HttpServletMcpTransport;
import jakarta.servlet.http.HttpServlet;
import java.util.Map;
import java.util.Set;
import reactor.core.publisher.Mono;

/** The protocol from 2026 on, which has no handshake. */
record ModernMcp(McpMethods answers) implements McpFeature {
  /** Any of our results. */
  public record Answer(@JsonValue ObjectNode json) implements McpSchema.Result {
    @Override
    public String resultType() {
      return McpSchema.ResultType.COMPLETE;
    }

    @Override
    public Map<String, Object> meta() {
      return Map.of();
    }
  }

  HttpServlet servlet() {
    // No answer of ours has state, and without a key of its own the SDK warns of sharing one.
    RequestStateCodec unused =
        HmacRequestStateCodec.builder()
            .key(Secrets.random(48).getBytes(UTF_8))
            .jsonMapper(McpEra.JSON)
            .build();
    McpServer server =
        McpServer.builder()
            .serverInfo(McpSchema.Implementation.builder(McpEra.NAME, McpEra.VERSION).build())
            .instructions(McpMethods.INSTRUCTIONS)
            .jsonMapper(McpEra.JSON)
            .requestStateCodec(unused)
            .feature(this)
            .build();
    return HttpServletMcpTransport.builder(server)
        .jsonMapper(McpEra.JSON)
        .contextExtractor(McpEra::contextOf)
        .maxRequestSize(McpEra.MAX_REQUEST)
        .build();
  }

  @Override
  public Set<String> methods() {
    return answers.names();
  }

  @Override
  public void capabilities(McpSchema.ServerCapabilities.Builder capabilities) {
    capabilities
        .tools(false)
        .resources(false, false)
        .extension(SkillsExtension.ID, McpEra.EXTENSION);
  }

  @Override
  public Mono<McpAsyncResponse<Answer>> handle(McpRequestContext request, Object parameters) {
    try {
      ObjectNode json =
          McpEra.answer(answers, request.transportContext(), request.method(), parameters)
              .put("resultType", McpSchema.ResultType.COMPLETE);
      // A write or a revoked token counts at once, so nothing may be kept.
      return Mono.just(
          McpAsyncResponse.result(
              new Answer(
                  request.method().equals("tools/call")
                      ? json
                      : json.put("ttlMs", 0).put("cacheScope", "private"))));
    } catch (Failure failure) {
      return Mono.error(new McpException(McpEra.codeOf(failure), failure.getMessage()));
    }
  }
}

package dev.skillstream.agents;

import dev.skillstream.catalog.Failures;
import dev.skillstream.message.Failure;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpStatelessServerHandler;
import io.modelcontextprotocol.server.transport.HttpServletStatelessServerTransport;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpStatelessServerTransport;
import jakarta.servlet.http.HttpServlet;
import java.util.Map;
import reactor.core.publisher.Mono;

/**
 * The protocols up to 2025, which open with {@code initialize}. The SDK's server for them takes no
 * new methods, so ours are answered in front of it.
 */
record HandshakeMcp(McpMethods answers, McpStatelessServerHandler sdk)
    implements McpStatelessServerHandler {
  static HttpServlet servlet(McpMethods answers) {
    HttpServletStatelessServerTransport servlet =
        HttpServletStatelessServerTransport.builder()
            .jsonMapper(McpEra.JSON)
            .contextExtractor(McpEra::contextOf)
            .maxRequestSize(McpEra.MAX_REQUEST)
            .build();
    McpSchema.ServerCapabilities usual =
        McpSchema.ServerCapabilities.builder().tools(false).resources(false, false).build();
    McpServer.sync(
            new McpStatelessServerTransport() {
              @Override
              public void setMcpHandler(McpStatelessServerHandler sdk) {
                servlet.setMcpHandler(new HandshakeMcp(answers, sdk));
              }

              @Override
              public Mono<Void> closeGracefully() {
                return servlet.closeGracefully();
              }
            })
        .serverInfo(McpEra.NAME, McpEra.VERSION)
        .instructions(McpMethods.INSTRUCTIONS)
        .jsonMapper(McpEra.JSON)
        .capabilities(
            new McpSchema.ServerCapabilities(
                null,
                null,
                null,
                null,
                usual.resources(),
                usual.tools(),
                Map.of(SkillsExtension.ID, McpEra.EXTENSION)))
        .build();
    return servlet;
  }

  @Override
  public Mono<McpSchema.JSONRPCResponse> handleRequest(
      McpTransportContext context, McpSchema.JSONRPCRequest request) {
    if (!answers.names().contains(request.method())) {
      return sdk.handleRequest(context, request);
    }
    try {
      return Mono.just(
          McpSchema.JSONRPCResponse.result(
              request.id(), McpEra.answer(answers, context, request.method(), request.params())));
    } catch (RuntimeException e) {
      Failure failure = Failures.from(e);
      return Mono.just(
          McpSchema.JSONRPCResponse.error(
              request.id(),
              new McpSchema.JSONRPCResponse.JSONRPCError(
                  McpEra.codeOf(failure), failure.getMessage())));
    }
  }

  @Override
  public Mono<Void> handleNotification(
      McpTransportContext context, McpSchema.JSONRPCNotification notification) {
    return Mono.empty();
  }
}

package dev.skillstream.agents;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.http.Answers;
import dev.skillstream.http.Bodies;
import dev.skillstream.http.HttpServer;
import dev.skillstream.message.Failure;
import dev.skillstream.metering.UsageRecorder;
import dev.skillstream.proposal.Proposals;
import dev.skillstream.read.Reads;
import dev.skillstream.signin.Provider;
import dev.skillstream.skill.SkillWrites;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** MCP at {@code /mcp}. The SDK's servlets run on the request's own thread, after our checks. */
public final class McpRoutes implements HttpServer.Part {
  private static final String METADATA = "/.well-known/oauth-protected-resource";

  private final Callers callers;
  private final Reads reads;
  private final SkillWrites skillWrites;
  private final Proposals proposals;
  private final UsageRecorder usage;
  private final @Nullable Provider provider;
  private @Nullable Servlets servlets;

  private record Servlets(HttpServlet modern, HttpServlet handshake) {}

  /** With a provider, its access tokens for this resource are accepted too. */
  public McpRoutes(
      Callers callers,
      Reads reads,
      SkillWrites skillWrites,
      Proposals proposals,
      UsageRecorder usage,
      @Nullable Provider provider) {
    this.usage = usage;
    this.proposals = proposals;
    this.callers = callers;
    this.reads = reads;
    this.skillWrites = skillWrites;
    this.provider = provider;
  }

  @Override
  public void mount(RoutesConfig routes, Bodies bodies) {
    routes.post("/mcp", this::serve);
    routes.get("/mcp", this::serve);
    routes.delete("/mcp", this::serve);
    if (provider != null) {
      Supplier<Map<String, Object>> metadata =
          () ->
              Map.of(
                  "resource",
                  provider.resource(),
                  "authorization_servers",
                  List.of(provider.issuer()),
                  "bearer_methods_supported",
                  List.of("header"),
                  "scopes_supported",
                  provider.mcpScopes().isEmpty()
                      ? List.of("openid", "email")
                      : provider.mcpScopes());
      routes.get(METADATA, http -> Answers.json(http, 200, metadata.get()));
      routes.get(METADATA + "/mcp", http -> Answers.json(http, 200, metadata.get()));
    }
  }

  private void serve(Context http) throws IOException, ServletException {
    String origin = http.header("Origin");
    if (origin != null
        && !origin.equals(Answers.origin(http))
        && !origin.equals(Answers.askedOrigin(http))) {
      throw new Failure(Failure.Kind.FORBIDDEN, "This request is from another site");
    }
    String token = Answers.bearer(http);
    Caller caller = callers.ofToken(token);
    caller =
        caller == null && token != null && provider != null
            ? provider.callerOfAccessToken(token)
            : caller;
    if (caller == null) {
      http.header(
          "WWW-Authenticate",
          provider == null
              ? "Bearer"
              : "Bearer resource_metadata=\""
                  + provider.publicUrl()
                  + METADATA
                  + "/mcp\""
                  + (provider.mcpScopes().isEmpty()
                      ? ""
                      : ", scope=\"" + String.join(" ", provider.mcpScopes()) + "\""));
      throw new Failure(Failure.Kind.UNAUTHORIZED, "Authentication required");
    }
    long length = http.req().getContentLengthLong();
    reads
        .budget()
        .admitBody(
            (int)
                (length < 0 && http.method().equals(HandlerType.POST)
                    ? McpEra.MAX_REQUEST
                    : Math.min(length, McpEra.MAX_REQUEST)));
    http.req().setAttribute(McpEra.CALLER, caller);
    String version = http.header("MCP-Protocol-Version");
    boolean modern =
        version == null
            ? http.header("Mcp-Method") != null && !"initialize".equals(http.header("Mcp-Method"))
            : version.compareTo("2026") >= 0;
    (modern ? servlets().modern : servlets().handshake).service(http.req(), http.res());
  }

  /** Loading the SDK takes a second, which no start should wait for. */
  private synchronized Servlets servlets() {
    if (servlets == null) {
      McpMethods methods = new McpMethods(reads, skillWrites, proposals, usage);
      servlets = new Servlets(new ModernMcp(methods).servlet(), HandshakeMcp.servlet(methods));
    }
    return servlets;
  }
}

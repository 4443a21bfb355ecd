package dev.skillstream.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.report.Stop;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Passes MCP messages between a host's pipes and the server's {@code /mcp}, which answers them all.
 */
public final class McpBridge {
  private static final int AT_ONCE = 4;
  private static final int PARSE_ERROR = -32700;
  private static final int INTERNAL_ERROR = -32603;

  private final Api api;
  private final PrintStream out;

  public McpBridge(Api api, PrintStream out) {
    this.api = api;
    this.out = out;
  }

  /** Returns when the input has ended, and all of it is answered. */
  public void run(InputStream in) throws IOException, InterruptedException {
    ExecutorService workers = Executors.newFixedThreadPool(AT_ONCE);
    try {
      BufferedReader lines = new BufferedReader(new InputStreamReader(in, UTF_8));
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        byte[] message = line.getBytes(UTF_8);
        if (!line.isBlank()) {
          workers.execute(() -> pass(message));
        }
      }
    } finally {
      workers.shutdown();
      workers.awaitTermination(1, TimeUnit.MINUTES);
    }
  }

  private void pass(byte[] line) {
    JsonNode message;
    try {
      message = Codec.read(line, JsonNode.class);
    } catch (IOException e) {
      print(error(NullNode.getInstance(), PARSE_ERROR, "the line is not JSON"));
      return;
    }
    // The server keeps no session, so no notification or response is of use to it.
    if (message.has("id") && message.has("method")) {
      print(ask(message, line));
    }
  }

  private JsonNode ask(JsonNode request, byte[] line) {
    Map<String, String> headers =
        new HashMap<>(Map.of("Accept", "application/json, text/event-stream"));
    JsonNode parameters = request.path("params");
    JsonNode version = parameters.path("_meta").path("io.modelcontextprotocol/protocolVersion");
    if (version.isTextual()) {
      headers.put("MCP-Protocol-Version", header(version.asText()));
      headers.put("Mcp-Method", header(request.path("method").asText()));
      Stream.of("name", "uri")
          .filter(parameters::has)
          .limit(1)
          .forEach(field -> headers.put("Mcp-Name", header(parameters.path(field).asText())));
    }
    try {
      JsonNode answer = Codec.read(api.relay("/mcp", headers, line), JsonNode.class);
      return answer.has("jsonrpc")
          ? ((ObjectNode) answer).set("id", request.get("id"))
          : error(
              request.get("id"),
              INTERNAL_ERROR,
              answer.path("detail").asText(answer.path("message").asText("the server refused")));
    } catch (IOException | Stop e) {
      return error(
          request.get("id"),
          INTERNAL_ERROR,
          e instanceof Stop
              ? String.valueOf(e.getMessage())
              : "the server at " + api.url() + " gave no answer");
    }
  }

  private static String header(String value) {
    return value.matches("[!-~]++")
        ? value
        : "=?base64?" + Base64.getEncoder().encodeToString(value.getBytes(UTF_8)) + "?=";
  }

  private static JsonNode error(JsonNode id, int code, String message) {
    ObjectNode response = JsonNodeFactory.instance.objectNode().put("jsonrpc", "2.0").set("id", id);
    response.putObject("error").put("code", code).put("message", message);
    return response;
  }

  private synchronized void print(JsonNode message) {
    out.print(Codec.text(message) + "\n");
    out.flush();
  }
}

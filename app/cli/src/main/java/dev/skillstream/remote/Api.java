package dev.skillstream.remote;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.skillstream.json.Json;
import dev.skillstream.message.Page;
import dev.skillstream.message.PageQuery;
import dev.skillstream.message.ProblemDocument;
import dev.skillstream.message.ProposalMessages;
import dev.skillstream.report.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The REST API. Writes carry an idempotency key, so they are safely sent again when asked to. */
public final class Api {
  private static final int ATTEMPTS = 5;
  private static final int PAGE = 500;

  private final Credentials credentials;
  private final Network network;
  private final boolean patient;
  private @Nullable HttpClient patcher;
  private @Nullable String proposalTitle;
  private boolean takesProposals;

  /** The device login words its failures in its own way. */
  private record Complaint(@JsonUnwrapped ProblemDocument problem, @Nullable String error) {}

  private record Response(int status, @Nullable String location, InputStream body) {}

  /** For a server on this machine. */
  public Api(Credentials credentials) {
    this(credentials, Network.DIRECT, true);
  }

  /** With the user's proxy and certificates. */
  public Api(Credentials credentials, Terminal terminal) {
    this(credentials, Network.to(credentials.url(), terminal), true);
  }

  private Api(Credentials credentials, Network network, boolean patient) {
    this.credentials = credentials;
    this.network = network;
    this.patient = patient;
  }

  /** For a request that the user did not ask for: it is tried once, and given two seconds. */
  public Api impatient() {
    return new Api(credentials, network, false);
  }

  /**
   * From here on every write is proposed, and one that has opened its proposal throws {@link
   * Proposed}. An empty title has one made.
   */
  public void propose(String title) {
    proposalTitle = title;
  }

  @Nullable String token() {
    return credentials.token();
  }

  public String url() {
    return credentials.url();
  }

  public <T> T get(Address address, Class<T> answer) {
    return send("GET", address, null, Map.of(), answer);
  }

  public <T> T post(Address address, @Nullable Record body, Class<T> answer) {
    return send("POST", address, body, Map.of(), answer);
  }

  /** A list that always fits on one page. */
  public <T> List<T> items(Address address, Class<T> item) {
    return page("GET", address, null, item).items();
  }

  public <T> List<T> postForItems(Address address, Record body, Class<T> item) {
    return page("POST", address, body, item).items();
  }

  /** Every item of a paged list. */
  public <T> List<T> all(Address address, Class<T> item) {
    return first(address, Integer.MAX_VALUE, item);
  }

  /** For a list that may be too long to hold. */
  public <T> void forEachPage(Address address, int size, Class<T> item, Consumer<List<T>> visitor) {
    String cursor = null;
    do {
      Page<T> page = page("GET", address.with(new PageQuery(null, cursor, size)), null, item);
      visitor.accept(page.items());
      cursor = page.nextCursor();
    } while (cursor != null);
  }

  public <T> List<T> first(Address address, int count, Class<T> item) {
    List<T> items = new ArrayList<>();
    String cursor = null;
    do {
      Page<T> page =
          page(
              "GET",
              address.with(new PageQuery(null, cursor, Math.min(PAGE, count - items.size()))),
              null,
              item);
      items.addAll(page.items());
      cursor = page.nextCursor();
    } while (cursor != null && items.size() < count);
    return items;
  }

  /** For a route that has no answer but its status. */
  public void send(String method, Address address, @Nullable Record body) {
    bytes(method, address, body, Map.of());
  }

  public <T> T send(
      String method,
      Address address,
      @Nullable Record body,
      Map<String, String> headers,
      Class<T> answer) {
    try {
      return Codec.read(bytes(method, address, body, headers), answer);
    } catch (IOException e) {
      throw foreign();
    }
  }

  public InputStream open(Address address) {
    return open("GET", address, null, Map.of());
  }

  public byte[] bytes(
      String method, Address address, @Nullable Record body, Map<String, String> headers) {
    try (InputStream answer = open(method, address, body, headers)) {
      return answer.readAllBytes();
    } catch (IOException e) {
      throw lost();
    }
  }

  private <T> Page<T> page(String method, Address address, @Nullable Record body, Class<T> item) {
    try {
      return Codec.readPage(bytes(method, address, body, Map.of()), item);
    } catch (IOException e) {
      throw foreign();
    }
  }

  private Stop foreign() {
    return new Stop("the server at " + url() + " does not answer as Skillstream does");
  }

  /** The body of a successful answer, as it arrives. The caller closes it. */
  public InputStream open(
      String method, Address given, @Nullable Record body, Map<String, String> headers) {
    Address address =
        proposalTitle == null || method.equals("GET")
            ? given
            : given
                .with("propose", true)
                .with("title", proposalTitle.isEmpty() ? null : proposalTitle);
    if (proposalTitle != null && !method.equals("GET") && !takesProposals) {
      // A server that knows no proposals would ignore the parameter, and apply the change.
      bytes("GET", Address.of("proposals").with("limit", 1), null, Map.of());
      takesProposals = true;
    }
    Map<String, String> all = withToken(headers);
    if (!method.equals("GET")) {
      all.put("Idempotency-Key", UUID.randomUUID().toString());
    }
    byte[] bytes = body == null ? new byte[0] : Codec.request(body);
    if (bytes.length > Json.BODY_SIZE) {
      throw new Stop(Limits.exceeded("the request", bytes.length, Json.BODY_SIZE, "bytes"));
    }
    for (int attempt = 1; ; attempt++) {
      try {
        URI uri = URI.create(url() + address.path() + address.query());
        Response response =
            method.equals("PATCH") ? patch(uri, all, bytes) : exchange(method, uri, all, bytes);
        if (response.status == 202 && proposalTitle != null) {
          try (InputStream answer = response.body) {
            throw new Proposed(
                Codec.read(answer.readAllBytes(), ProposalMessages.Opened.class).proposalId());
          }
        } else if (response.status < 300) {
          return response.body;
        }
        Refused refused = refusal(response);
        if (attempt == ATTEMPTS || !patient || !refused.isPassing()) {
          throw refused;
        }
        Thread.sleep(1_000);
      } catch (IOException e) {
        throw new Refused(Refused.UNREACHABLE, network.explain(url(), e), List.of());
      } catch (IllegalArgumentException e) {
        throw new Stop("the server URL or the token holds characters that HTTP does not allow");
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new Stop("interrupted");
      }
    }
  }

  /** Posts once, and gives the answer's body whatever its status, unless the token is refused. */
  byte[] relay(String path, Map<String, String> headers, byte[] body) throws IOException {
    Response response = exchange("POST", URI.create(url() + path), withToken(headers), body);
    if (response.status == 401) {
      throw refusal(response);
    }
    try (InputStream answer = response.body) {
      return answer.readAllBytes();
    }
  }

  private Map<String, String> withToken(Map<String, String> headers) {
    Map<String, String> all = new HashMap<>(headers);
    all.put("Content-Type", "application/json");
    if (credentials.token() != null) {
      all.put("Authorization", "Bearer " + credentials.token());
    }
    return all;
  }

  public Stop lost() {
    return new Stop("the connection to " + url() + " broke before the answer was whole");
  }

  private Refused refusal(Response response) throws IOException {
    try (InputStream body = response.body) {
      if (response.status == 401) {
        return new Refused(
            401,
            (credentials.token() == null ? "no token for " : "the token is not accepted by ")
                + url()
                + "; run `skillstream login`, or set SKILLSTREAM_TOKEN",
            List.of());
      }
      if (response.status < 400) {
        // Following it would send the token to wherever it leads.
        return new Refused(
            response.status,
            "the server at "
                + url()
                + " redirects to "
                + response.location
                + "; set SKILLSTREAM_URL to the server's own address, and let any login proxy pass"
                + " /api",
            List.of());
      }
      Complaint complaint = Codec.read(body.readNBytes(4 * Limits.MIB), Complaint.class);
      return new Refused(
          response.status,
          requireNonNullElse(
              complaint.problem.detail(),
              requireNonNullElse(complaint.error, "the server answered " + response.status)),
          requireNonNullElse(complaint.problem.problems(), List.of()));
    } catch (JsonProcessingException e) {
      return new Refused(
          response.status,
          "the server at "
              + url()
              + " answered "
              + response.status
              + switch (response.status) {
                case 407 -> "; the proxy in HTTPS_PROXY wants a user name and a password";
                case 413 ->
                    "; a proxy in front of it refuses a request of this size (in nginx, raise"
                        + " client_max_body_size)";
                case 502, 504 -> "; a proxy in front of it cannot reach it, or gave up waiting";
                default -> "";
              },
          List.of());
    }
  }

  // HttpURLConnection starts in a tenth of the time that HttpClient takes, but knows no PATCH.
  private Response exchange(String method, URI uri, Map<String, String> headers, byte[] body)
      throws IOException {
    HttpURLConnection connection = network.open(uri);
    connection.setRequestMethod(method);
    connection.setConnectTimeout(patient ? 5_000 : 2_000);
    connection.setReadTimeout(patient ? 600_000 : 2_000);
    connection.setInstanceFollowRedirects(false);
    headers.forEach(connection::setRequestProperty);
    if (method.equals("POST") || method.equals("PUT")) {
      connection.setDoOutput(true);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(body);
      }
    }
    int status = connection.getResponseCode();
    return new Response(
        status,
        connection.getHeaderField("Location"),
        status < 400
            ? connection.getInputStream()
            : requireNonNullElse(connection.getErrorStream(), InputStream.nullInputStream()));
  }

  private Response patch(URI uri, Map<String, String> headers, byte[] body)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(uri)
            .timeout(Duration.ofMinutes(10))
            .method("PATCH", HttpRequest.BodyPublishers.ofByteArray(body));
    headers.forEach(request::header);
    network.proxyHeaders().forEach(request::header);
    HttpResponse<InputStream> response =
        patcher().send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
    return new Response(
        response.statusCode(),
        response.headers().firstValue("Location").orElse(null),
        response.body());
  }

  private synchronized HttpClient patcher() {
    if (patcher == null) {
      patcher =
          network
              .client()
              .version(HttpClient.Version.HTTP_1_1)
              .connectTimeout(Duration.ofSeconds(5))
              .build();
    }
    return patcher;
  }
}

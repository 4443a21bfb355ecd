package dev.skillstream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Page;
import dev.skillstream.cli.CliUser;
import dev.skillstream.console.Chromium;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Programs;
import dev.skillstream.testbed.Served;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Behind nginx, with TLS from a private CA, its default settings, and the lines that the manual
 * gives.
 */
class ProxyDrill {
  @TempDir static Path work;
  @AutoClose private static Served server;
  private static Child nginx;
  private static String url;
  private static int plainPort;

  @BeforeAll
  static void start() throws Exception {
    Path program = Programs.find("nginx");
    int port = Child.freePort();
    plainPort = Child.freePort();
    url = "https://localhost:" + port;
    // As in a pod beside a Kubernetes Service that is named skillstream-kafka-controller.
    server =
        Served.start(
                work,
                Map.of("SKILLSTREAM_KAFKA_CONTROLLER_PORT", "tcp://10.0.0.1:9093"),
                "--public-url",
                url)
            .awaitReady();
    String openssl = Programs.find("openssl").toString();
    run(
        Map.of(),
        openssl,
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-subj",
        "/CN=Test CA",
        "-keyout",
        work.resolve("ca.key"),
        "-out",
        work.resolve("ca.pem"));
    run(
        Map.of(),
        openssl,
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-subj",
        "/CN=localhost",
        "-addext",
        "subjectAltName=DNS:localhost",
        "-addext",
        "basicConstraints=CA:FALSE",
        "-CA",
        work.resolve("ca.pem"),
        "-CAkey",
        work.resolve("ca.key"),
        "-keyout",
        work.resolve("tls.key"),
        "-out",
        work.resolve("tls.pem"));
    String manual =
        Files.readString(Served.installed().resolve("docs/operating.md"))
            .replaceFirst("(?s).*```nginx\n(.*?)```.*", "$1")
            .replace("http://127.0.0.1:3000", server.url());
    String temporary =
        Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
            .map(kind -> kind + "_temp_path " + kind + ";")
            .collect(Collectors.joining());
    Files.writeString(
        work.resolve("nginx.conf"),
        """
        daemon off; master_process off; pid nginx.pid; events {}
        http {
          access_log off; %s
          server { listen 127.0.0.1:%d ssl; ssl_certificate tls.pem; ssl_certificate_key tls.key; %s }
          server { listen 127.0.0.1:%d; return 301 %s$request_uri; }
        }
        """
            .formatted(temporary, port, manual, plainPort, url));
    nginx =
        new Child(
            Child.notAsRoot(
                List.of(program.toString(), "-p", work + "/", "-e", "stderr", "-c", "nginx.conf")),
            Map.of(),
            work.resolve("nginx.txt"));
    await()
        .until(() -> !nginx.isAlive() || CliUser.run(environment(), "", "whoami").exitCode() == 0);
    assertThat(nginx.isAlive()).as(nginx.output()).isTrue();
  }

  @AfterAll
  static void stop() {
    Optional.ofNullable(nginx).ifPresent(Child::close);
  }

  private static Map<String, String> environment(String... more) throws IOException {
    Map<String, String> all =
        new HashMap<>(
            Map.of(
                "SKILLSTREAM_URL",
                url,
                "SKILLSTREAM_TOKEN",
                server.admin().token(),
                "SSL_CERT_FILE",
                work.resolve("ca.pem").toString(),
                "HOME",
                work.resolve("home").toString(),
                "https_proxy",
                "",
                "HTTPS_PROXY",
                ""));
    for (int i = 0; i < more.length; i += 2) {
      all.put(more[i], more[i + 1]);
    }
    return all;
  }

  private static Child launch(Map<String, String> environment, Object... command)
      throws IOException {
    return new Child(
        Stream.of(command).map(String::valueOf).toList(),
        environment,
        Files.createTempFile(work, "output", ".txt"));
  }

  private static void run(Map<String, String> environment, Object... command) throws Exception {
    Child child = launch(environment, command);
    assertThat(child.awaitExit()).as(child.output()).isZero();
  }

  @Test
  void theConsoleApprovesALoginUnderThePublicUrl() throws Exception {
    await().until(() -> server.process().output().contains("Ctrl-C"));
    try (Chromium chromium = Chromium.launch();
        Child login =
            launch(
                environment("SKILLSTREAM_TOKEN", ""),
                Served.installed().resolve("skillstream"),
                "login",
                "--url",
                url)) {
      Page page =
          chromium
              .browser()
              .newContext(new Browser.NewContextOptions().setIgnoreHTTPSErrors(true))
              .newPage();
      page.navigate(
          server.process().output().replaceFirst("(?s).*(" + url + "/sign-in/\\S+).*", "$1"));
      await().atMost(Duration.ofMinutes(1)).until(() -> login.output().contains("user_code="));
      page.navigate(
          login.output().replaceFirst("(?s).*(" + url + "/device\\?user_code=[\\w-]+).*", "$1"));
      page.locator("button[value=approve]").click();
      assertThat(login.awaitExit()).as(login.output()).isZero();
      assertThat(page.context().cookies()).isNotEmpty().allMatch(cookie -> cookie.secure);
      assertThat(page.navigate(url + "/metrics").status()).isEqualTo(404);
    }
  }

  @Test
  void aLargeImportBothFeedsAndMcpPassThrough() throws Exception {
    Path launcher = Served.installed().resolve("skillstream");
    try (Child deltas = launch(environment(), launcher, "links", "--follow");
        Child changes = launch(environment(), launcher, "links", "--follow", "--named")) {
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  deltas.output().contains("Following") && changes.output().contains("Following"));
      Folders.write(
          work, "large/SKILL.md", Folders.page("large", "[Notes](notes.md)"), "large/notes.md", "");
      for (int file = 0; file < 5; file++) {
        byte[] bytes = new byte[8_000_000];
        new Random(file).nextBytes(bytes);
        Files.write(work.resolve("large/" + file + ".bin"), bytes);
      }
      CliUser.run(environment(), "", "import", work.resolve("large")).ok();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  deltas.output().contains("+ skill:")
                      && changes.output().contains("+ large -> large/notes.md"));
    }
    String call =
        Http.object(
                "jsonrpc",
                "2.0",
                "id",
                1,
                "method",
                "tools/call",
                "params",
                Http.object("name", "read_skill", "arguments", Http.object("skill", "large")))
            + "\n";
    assertThat(CliUser.run(environment(), call, "mcp").ok().out())
        .contains("0.bin (8000000 bytes)");
    assertThat(server.admin().send("GET", "/metrics", null).text())
        .contains(
            "\nskillstream_stream_lag ",
            "\nskillstream_graph_lag ",
            "\nkafka_stream_thread_commit_total{",
            "\nkafka_producer_record_send_total{")
        .containsPattern(
            "records_lag\\{client_id=\"skillstream.graph-stream[^}]*topic=\"skillstream.events\"")
        .containsPattern(
            "records_lag\\{client_id=\"skillstream.link-graph-stream[^}]*topic=\"skillstream.commands\"");
  }

  /** {@code -Dskills.node} is a Node 22, which runs the installer that .ci/run fetches. */
  @Test
  void theSkillsInstallerTakesAShareLink() throws Exception {
    new CliUser("", "admin", server.admin()).skill("shared", "Text");
    String link =
        CliUser.run(environment(), "", "share", "create", "shared", "--json")
            .json()
            .path("url")
            .asText();
    assertThat(link).startsWith(url + "/share/");
    Path installer = Path.of("../../.ci/node_modules/skills/bin/cli.mjs").toAbsolutePath();
    Path node =
        Programs.require(
            "the skills installer",
            Optional.ofNullable(System.getProperty("skills.node"))
                .filter(given -> Files.exists(installer))
                .map(Path::of));
    Path project = Files.createDirectories(work.resolve("project"));
    run(
        environment(
            "NODE_EXTRA_CA_CERTS", work.resolve("ca.pem").toString(), "DISABLE_TELEMETRY", "1"),
        "env",
        "--chdir",
        project,
        node,
        installer,
        "add",
        link,
        "--skill",
        "*",
        "--agent",
        "claude-code",
        "--yes");
    assertThat(project.resolve(".claude/skills/shared/SKILL.md")).content().endsWith("Text");
  }

  @Test
  void eachKindOfFaultIsNamed() throws Exception {
    CliUser.run(environment("SSL_CERT_FILE", ""), "", "whoami")
        .failsWith(1, "the TLS connection to " + url + " failed");
    CliUser.run(environment("SSL_CERT_FILE", work.resolve("nginx.conf").toString()), "", "whoami")
        .failsWith(1, "SSL_CERT_FILE must hold certificates");
    CliUser.run(environment("SKILLSTREAM_URL", "http://127.0.0.1:" + plainPort), "", "whoami")
        .failsWith(1, "redirects to " + url);
    String closed = "127.0.0.1:" + Child.freePort();
    CliUser.run(environment("HTTPS_PROXY", closed), "", "whoami")
        .failsWith(1, "through the proxy " + closed);
    CliUser.run(
            environment("HTTPS_PROXY", closed, "NO_PROXY", "example.com, localhost"), "", "whoami")
        .ok();
  }

  /** Through the launcher, since Java reads its rules for proxies' passwords once in a process. */
  @Test
  void readsAndWritesGoThroughAProxyThatWantsAPassword() throws Exception {
    Folders.write(work, "tunnelled/SKILL.md", Folders.page("tunnelled", "New"));
    new CliUser("", "admin", server.admin()).skill("tunnelled", "Old");
    AtomicInteger tunnels = new AtomicInteger();
    try (ServerSocket proxy = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      inBackground(
          () -> {
            while (true) {
              Socket client = proxy.accept();
              StringBuilder head = new StringBuilder();
              while (head.indexOf("\r\n\r\n") < 0) {
                head.append((char) client.getInputStream().read());
              }
              if (!head.toString()
                  .contains(Base64.getEncoder().encodeToString("me:p:ss".getBytes(UTF_8)))) {
                client
                    .getOutputStream()
                    .write(
                        "HTTP/1.1 407 No\r\nProxy-Authenticate: Basic realm=\"r\"\r\nConnection: close\r\n\r\n"
                            .getBytes(UTF_8));
                client.close();
                continue;
              }
              tunnels.incrementAndGet();
              Socket upstream =
                  new Socket(InetAddress.getLoopbackAddress(), URI.create(url).getPort());
              client.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes(UTF_8));
              inBackground(() -> client.getInputStream().transferTo(upstream.getOutputStream()));
              inBackground(() -> upstream.getInputStream().transferTo(client.getOutputStream()));
            }
          });
      run(
          environment(
              "HTTPS_PROXY",
              "http://me:p%3Ass@127.0.0.1:" + proxy.getLocalPort(),
              "NO_PROXY",
              "",
              "no_proxy",
              ""),
          Served.installed().resolve("skillstream"),
          "update",
          "tunnelled",
          "--from",
          work.resolve("tunnelled"));
    }
    assertThat(tunnels).hasValueGreaterThan(1);
    assertThat(server.admin().get("/skills/tunnelled").path("version").asInt()).isEqualTo(2);
  }

  @Test
  void aBadGatewayIsTriedAgain() throws IOException {
    com.sun.net.httpserver.HttpServer gateway =
        com.sun.net.httpserver.HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    Iterator<Integer> statuses = List.of(502, 504, 200).iterator();
    byte[] me = server.admin().rest("GET", "/me", null).text().getBytes(UTF_8);
    gateway.createContext(
        "/",
        exchange -> {
          int status = statuses.next();
          exchange.sendResponseHeaders(status, 0);
          exchange.getResponseBody().write(status == 200 ? me : "<html>".getBytes(UTF_8));
          exchange.close();
        });
    gateway.start();
    try {
      assertThat(
              CliUser.run(
                      environment(
                          "SKILLSTREAM_URL", "http://127.0.0.1:" + gateway.getAddress().getPort()),
                      "",
                      "whoami")
                  .ok()
                  .out())
          .contains("admin");
    } finally {
      gateway.stop(0);
    }
  }

  private static void inBackground(Callable<?> work) {
    Thread thread = new Thread(new FutureTask<>(work));
    thread.setDaemon(true);
    thread.start();
  }
}

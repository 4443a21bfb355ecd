package dev.skillstream.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.report.Stop;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * How a server is reached: through the proxy in HTTPS_PROXY unless NO_PROXY names its host, and
 * trusting the certificates in SSL_CERT_FILE beside Java's own. Neither applies to plain HTTP.
 */
public final class Network {
  /** Ignores the environment. */
  public static final Network DIRECT = new Network(null, null);

  private final @Nullable URI proxy;
  private final @Nullable SSLContext tls;
  // A connection is used again only by a request that has the very same two.
  private final @Nullable SSLSocketFactory sockets;
  private final @Nullable Authenticator login;

  private Network(@Nullable URI proxy, @Nullable SSLContext tls) {
    this.proxy = proxy;
    this.tls = tls;
    sockets = tls == null ? null : tls.getSocketFactory();
    login = proxy == null || proxy.getUserInfo() == null ? null : new ProxyLogin();
  }

  public static Network to(String url, Terminal terminal) {
    if (!url.startsWith("https:")) {
      return DIRECT;
    }
    String proxy = either(terminal, "HTTPS_PROXY");
    String certificates = terminal.variable("SSL_CERT_FILE");
    return new Network(
        proxy == null
                || isExempt(URI.create(url), requireNonNullElse(either(terminal, "NO_PROXY"), ""))
            ? null
            : proxyAt(proxy),
        certificates == null ? null : trusting(Path.of(certificates)));
  }

  private static @Nullable String either(Terminal terminal, String name) {
    String lower = terminal.variable(name.toLowerCase(Locale.ROOT));
    return lower != null ? lower : terminal.variable(name);
  }

  /** An entry stands for a host and all under it, on any port unless it gives one. */
  private static boolean isExempt(URI server, String list) {
    String host = "." + String.valueOf(server.getHost()).toLowerCase(Locale.ROOT);
    String withPort = host + ":" + (server.getPort() < 0 ? 443 : server.getPort());
    return Stream.of(list.toLowerCase(Locale.ROOT).split("[,\\s]+", -1))
        .filter(entry -> !entry.isEmpty())
        .map(entry -> "." + entry.replaceFirst("^\\*?\\.", ""))
        .anyMatch(entry -> entry.equals(".*") || host.endsWith(entry) || withPort.endsWith(entry));
  }

  private static URI proxyAt(String given) {
    try {
      URI proxy = new URI(given.contains("://") ? given : "http://" + given);
      if ("http".equals(proxy.getScheme()) && proxy.getHost() != null) {
        // Java's default keeps a password from every proxy, even one that it was given for.
        System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
        return proxy;
      }
    } catch (URISyntaxException e) {
      // Its message would show the password.
    }
    throw new Stop("HTTPS_PROXY must be a URL such as http://proxy.example.com:3128");
  }

  private static SSLContext trusting(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      List<Certificate> trusted =
          new ArrayList<>(CertificateFactory.getInstance("X.509").generateCertificates(in));
      if (trusted.isEmpty()) {
        throw new CertificateException("it is empty");
      }
      TrustManagerFactory managers =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      managers.init((KeyStore) null);
      Collections.addAll(
          trusted, ((X509TrustManager) managers.getTrustManagers()[0]).getAcceptedIssuers());
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (int i = 0; i < trusted.size(); i++) {
        store.setCertificateEntry("ca-" + i, trusted.get(i));
      }
      managers.init(store);
      SSLContext tls = SSLContext.getInstance("TLS");
      tls.init(null, managers.getTrustManagers(), null);
      return tls;
    } catch (IOException e) {
      throw new Stop("SSL_CERT_FILE cannot be read: " + Stop.of(e).getMessage());
    } catch (GeneralSecurityException e) {
      throw new Stop(
          "SSL_CERT_FILE must hold certificates in PEM form, and "
              + file
              + " does not: "
              + e.getMessage());
    }
  }

  HttpURLConnection open(URI uri) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection)
            (proxy == null
                ? uri.toURL().openConnection()
                : uri.toURL().openConnection(new Proxy(Proxy.Type.HTTP, addressOf(proxy))));
    if (sockets != null && connection instanceof HttpsURLConnection secure) {
      secure.setSSLSocketFactory(sockets);
    }
    if (login != null) {
      connection.setAuthenticator(login);
    }
    return connection;
  }

  HttpClient.Builder client() {
    HttpClient.Builder client = HttpClient.newBuilder();
    Optional.ofNullable(proxy)
        .ifPresent(through -> client.proxy(ProxySelector.of(addressOf(through))));
    Optional.ofNullable(tls).ifPresent(client::sslContext);
    return client;
  }

  /** For a request of {@link #client}, which with an authenticator would drop our own token. */
  Map<String, String> proxyHeaders() {
    return proxy == null || proxy.getUserInfo() == null
        ? Map.of()
        : Map.of(
            "Proxy-Authorization",
            "Basic " + Base64.getEncoder().encodeToString(proxy.getUserInfo().getBytes(UTF_8)));
  }

  /** Says what kind of fault kept a request from its server, and what to do about it. */
  String explain(String url, IOException fault) {
    Throwable root = fault;
    boolean secure = false;
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      secure |= cause instanceof SSLException;
      root = cause.getMessage() == null ? root : cause;
    }
    String detail = requireNonNullElse(root.getMessage(), "no connection");
    if (secure) {
      return "the TLS connection to "
          + url
          + " failed: "
          + detail
          + "; if your company signs its own certificates, set SSL_CERT_FILE to its CA's file";
    }
    return proxy != null
        ? "cannot reach "
            + url
            + " through the proxy "
            + proxy.getHost()
            + ":"
            + addressOf(proxy).getPort()
            + ": "
            + detail
            + "; check HTTPS_PROXY, or add the host to NO_PROXY"
        : "cannot reach the server at "
            + url
            + (fault instanceof UnknownHostException ? ", since its name is unknown" : "")
            + "; start one with `skillstream serve`, or set SKILLSTREAM_URL";
  }

  private static InetSocketAddress addressOf(URI proxy) {
    return new InetSocketAddress(proxy.getHost(), proxy.getPort() < 0 ? 80 : proxy.getPort());
  }

  private final class ProxyLogin extends Authenticator {
    @Override
    protected @Nullable PasswordAuthentication getPasswordAuthentication() {
      String[] parts = (requireNonNull(proxy).getUserInfo() + ":").split(":", 2);
      return getRequestorType() == RequestorType.PROXY
          ? new PasswordAuthentication(parts[0], parts[1].replaceFirst(":$", "").toCharArray())
          : null;
    }
  }
}

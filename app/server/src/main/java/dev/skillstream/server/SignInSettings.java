package dev.skillstream.server;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.account.Admittance;
import dev.skillstream.account.Identities;
import dev.skillstream.caller.Callers;
import dev.skillstream.report.Stop;
import dev.skillstream.signin.Provider;
import dev.skillstream.tables.Database;
import dev.skillstream.write.Commands;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Whether, and for whom, there is a company sign-in. */
final class SignInSettings {
  @Option(
      names = "--oidc-issuer",
      paramLabel = "URL",
      description = "Let people sign in with this OpenID Connect provider.")
  @Nullable String issuer;

  @Option(
      names = "--oidc-client-id",
      paramLabel = "ID",
      description = "This server's client at the provider.")
  @Nullable String clientId;

  @Option(
      names = "--oidc-client-secret",
      paramLabel = "TEXT",
      description = "Its secret; better given as a variable.")
  @Nullable String clientSecret;

  @Option(
      names = "--oidc-domain",
      paramLabel = "DOMAIN",
      split = ",",
      description =
          "Verified addresses here may join. Default: only users, and those whom an administrator"
              + " invites.")
  List<String> domains = new ArrayList<>();

  @Option(
      names = "--oidc-claim",
      paramLabel = "NAME=VALUE",
      description = "People with this claim may join, such as groups=staff.")
  Map<String, String> claims = new HashMap<>();

  @Option(
      names = "--oidc-any-invitation",
      description = "Let people join who were invited by any user, not only by an administrator.")
  boolean anyInvitation;

  @Option(
      names = "--oidc-trust-email",
      description =
          "Take the provider's addresses as verified. Only if its users cannot choose their own.")
  boolean trustEmail;

  @Option(
      names = "--oidc-scope",
      paramLabel = "SCOPE",
      split = "[, ]+",
      splitSynopsisLabel = ",",
      description = "Ask for this scope too at a sign-in, such as groups.")
  List<String> scopes = new ArrayList<>();

  @Option(
      names = "--oidc-audience",
      paramLabel = "TEXT",
      description = "The audience of access tokens for /mcp. Default: PUBLIC-URL/mcp.")
  @Nullable String audience;

  @Option(
      names = "--mcp-scope",
      paramLabel = "SCOPE",
      split = "[, ]+",
      splitSynopsisLabel = ",",
      description = "The scopes that MCP hosts are told to ask for. Default: openid and email.")
  List<String> mcpScopes = new ArrayList<>();

  @Option(
      names = "--public-url",
      paramLabel = "URL",
      description = "Where people reach this server. Every URL that it hands out starts with this.")
  @Nullable String publicUrl;

  void check() {
    if (issuer == null
        ? clientId != null
            || clientSecret != null
            || !domains.isEmpty()
            || !claims.isEmpty()
            || trustEmail
            || !scopes.isEmpty()
            || audience != null
            || !mcpScopes.isEmpty()
        : clientId == null || clientSecret == null) {
      throw Stop.usage(
          "a sign-in provider needs all of --oidc-issuer, --oidc-client-id and"
              + " --oidc-client-secret");
    } else if (issuer != null
        && !issuer.matches(
            "https://[^\\s?#]+|http://(localhost|127\\.0\\.0\\.1|\\[::1])([:/][^\\s?#@]*)?")) {
      throw Stop.usage("--oidc-issuer must be an https URL, or an http one on loopback");
    } else if (!Stream.concat(scopes.stream(), mcpScopes.stream())
        .allMatch(scope -> scope.matches("[!#-\\[\\]-~]+"))) {
      throw Stop.usage(
          "a scope may hold only visible ASCII characters, without quotes or backslashes");
    } else if (publicUrl != null && !publicUrl.matches("https?://[\\w.:\\[\\]-]+/?")) {
      throw Stop.usage(
          "--public-url must be a scheme and a host, such as https://skills.example.com");
    }
  }

  /** Without a final slash. */
  @Nullable String publicUrl() {
    return publicUrl == null ? null : publicUrl.replaceFirst("/$", "");
  }

  @Nullable Provider provider(
      Commands commands, Callers callers, Database database, String ownUrl) {
    return issuer == null
        ? null
        : new Provider(
            new Provider.Options(
                issuer,
                requireNonNull(clientId),
                requireNonNull(clientSecret),
                requireNonNullElse(publicUrl(), ownUrl),
                scopes,
                audience,
                mcpScopes),
            new Identities(
                commands,
                callers,
                database,
                new Admittance(
                    domains.stream()
                        .map(
                            domain ->
                                domain.strip().toLowerCase(Locale.ROOT).replaceFirst("^@", ""))
                        .collect(Collectors.toSet()),
                    claims,
                    trustEmail),
                anyInvitation));
  }
}

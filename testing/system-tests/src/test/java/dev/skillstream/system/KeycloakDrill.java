package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.FormData;
import com.microsoft.playwright.options.RequestOptions;
import dev.skillstream.console.Chromium;
import dev.skillstream.json.Json;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sign-in and MCP through a real Keycloak, set up as docs/teams.md says. */
class KeycloakDrill {
  private static final String REALM =
      """
      {"realm": "company", "enabled": true, "groups": [{"name": "staff"}],
       "clients": [{"clientId": "skills", "secret": "secret", "redirectUris": ["*"], "directAccessGrantsEnabled": true,
         "protocolMappers": [
           {"name": "groups", "protocol": "openid-connect", "protocolMapper": "oidc-group-membership-mapper",
            "config": {"claim.name": "groups", "full.path": "true", "userinfo.token.claim": "true"}},
           {"name": "audience", "protocol": "openid-connect", "protocolMapper": "oidc-audience-mapper",
            "config": {"included.custom.audience": "skillstream-mcp", "access.token.claim": "true"}}]}],
       "users": [
         {"username": "member", "email": "member@example.com", "emailVerified": true, "firstName": "A", "lastName": "Member",
          "enabled": true, "groups": ["staff"], "credentials": [{"type": "password", "value": "password"}]},
         {"username": "outsider", "email": "outsider@example.com", "emailVerified": true, "firstName": "An", "lastName": "Outsider",
          "enabled": true, "credentials": [{"type": "password", "value": "password"}]}]}
      """;

  @TempDir Path work;

  @Test
  void aMemberSignsInAndUsesMcpAndAnOutsiderDoesNot() throws Exception {
    Path home = Path.of("target/keycloak/keycloak-26.0.7").toAbsolutePath();
    Files.writeString(
        Files.createDirectories(home.resolve("data/import")).resolve("company.json"), REALM);
    int port = Child.freePort();
    String issuer = "http://127.0.0.1:" + port + "/realms/company";
    try (Chromium chromium = Chromium.launch();
        Child keycloak =
            new Child(
                List.of(
                    "sh",
                    home.resolve("bin/kc.sh").toString(),
                    "start-dev",
                    "--db=dev-mem",
                    "--import-realm",
                    "--http-host=127.0.0.1",
                    "--http-port=" + port),
                Map.of("JAVA_OPTS_APPEND", "-XX:TieredStopAtLevel=1 -Xmx512m"),
                work.resolve("keycloak.txt"));
        Served server =
            Served.start(
                    work,
                    Map.of(),
                    "--oidc-issuer",
                    issuer,
                    "--oidc-client-id",
                    "skills",
                    "--oidc-client-secret",
                    "secret",
                    "--oidc-claim",
                    "groups=/staff",
                    "--oidc-audience",
                    "skillstream-mcp",
                    "--mcp-scope",
                    "openid,mcp:tools",
                    "--log-stderr")
                .awaitReady()) {
      await()
          .atMost(Duration.ofMinutes(4))
          .until(() -> !keycloak.isAlive() || keycloak.output().contains("Listening on"));
      Map<String, Page> pages = new HashMap<>();
      for (String user : List.of("member", "outsider")) {
        Page page = chromium.browser().newContext().newPage();
        page.navigate(server.url() + "/account");
        page.getByText("Sign in with your company account").click();
        page.locator("#username").fill(user);
        page.locator("#password").fill("password");
        page.locator("#kc-login").click();
        pages.put(user, page);
      }
      PlaywrightAssertions.assertThat(pages.get("member").locator("h1")).containsText("member");
      PlaywrightAssertions.assertThat(pages.get("outsider").locator(".alert"))
          .containsText("no account here");
      assertThat(server.process().output())
          .contains("matches no --oidc-domain, --oidc-claim or invitation")
          .doesNotContain("eyJ");

      Http http = server.admin().as(null);
      assertThat(http.send("POST", "/mcp", "{}").header("WWW-Authenticate"))
          .contains("scope=\"openid mcp:tools\"");
      String granted =
          pages
              .get("member")
              .request()
              .post(
                  issuer + "/protocol/openid-connect/token",
                  RequestOptions.create()
                      .setForm(
                          FormData.create()
                              .set("grant_type", "password")
                              .set("client_id", "skills")
                              .set("client_secret", "secret")
                              .set("username", "member")
                              .set("password", "password")))
              .text();
      assertThat(
              Person.tool(
                      http.as(Json.parse(granted).path("access_token").asText()),
                      "list_skills",
                      Http.object())
                  .toString())
          .contains("system-default/skillstream");
    }
  }
}

package dev.skillstream.system;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static dev.skillstream.console.Chromium.click;
import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import dev.skillstream.cli.CliUser;
import dev.skillstream.console.Chromium;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.ZipFolder;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Served;
import dev.skillstream.testbed.Workspace;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import no.nav.security.mock.oauth2.MockOAuth2Server;
import no.nav.security.mock.oauth2.token.DefaultOAuth2TokenCallback;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A store with a real OpenID Connect provider on loopback. */
class CompanyDrill {
  private static final MockOAuth2Server PROVIDER = new MockOAuth2Server();
  @AutoClose private static Served server;
  @AutoClose private static Chromium chromium;

  @BeforeAll
  static void start() throws IOException {
    PROVIDER.start(InetAddress.getLoopbackAddress(), 0);
    server = serve("company", "--oidc-any-invitation");
    chromium = Chromium.launch();
  }

  private static Served serve(String folder, String... more) throws IOException {
    return Served.start(
            Workspace.WORK.resolve(folder),
            Map.of("SKILLSTREAM_OIDC_CLIENT_SECRET", "secret"),
            Stream.concat(
                    Stream.of(
                        "--oidc-issuer",
                        PROVIDER.issuerUrl("company").toString(),
                        "--oidc-client-id",
                        "skills",
                        "--oidc-domain",
                        "staff.example",
                        "--oidc-claim",
                        "groups=skills"),
                    Stream.of(more))
                .toArray(String[]::new))
        .awaitReady();
  }

  @Test
  void byDefaultOnlyAnAdministratorsInvitationLetsAStrangerIn() throws IOException {
    try (Served strict = serve("strict")) {
      CliUser user = CliUser.addedBy(strict.admin());
      Page inviter =
          chromium
              .browser()
              .newPage(
                  new Browser.NewPageOptions()
                      .setExtraHTTPHeaders(
                          Map.of("Authorization", "Bearer " + user.http().token())));
      inviter.navigate(strict.url() + "/vaults/" + user.newVault() + "/members");
      inviter.getByLabel("Email").fill("friend@elsewhere.example");
      click(inviter, "Invite");
      assertThat(inviter.locator("#flash")).containsText("does not let them in");
      assertThat(signIn(strict, "10", "friend@elsewhere.example", true).locator(".alert"))
          .containsText("no account here");
      CliUser admin = new CliUser("", "admin", strict.admin());
      admin.cli("invite", "create", admin.newVault(), "friend@elsewhere.example").ok();
      assertThat(signIn(strict, "10", "friend@elsewhere.example", true).locator("h1"))
          .containsText("friend");
    }
  }

  @AfterAll
  static void stop() {
    PROVIDER.shutdown();
  }

  private static Page signIn(String subject, String email, boolean verified, String... groups) {
    return signIn(server, subject, email, verified, groups);
  }

  private static Page signIn(
      Served at, String subject, String email, boolean verified, String... groups) {
    PROVIDER.enqueueCallback(
        new DefaultOAuth2TokenCallback(
            "company",
            subject,
            "JWT",
            null,
            Map.of("email", email, "email_verified", verified, "groups", List.of(groups)),
            3_600));
    Page page =
        chromium
            .browser()
            .newContext(new Browser.NewContextOptions().setBaseURL(at.url()))
            .newPage();
    page.navigate("/account");
    page.getByText("Sign in with your company account").click();
    return page;
  }

  @Test
  void aTeamRunsItselfInTheBrowser() {
    Page lead = signIn("1", "lead@staff.example", true);
    lead.locator("#vaults").getByText("New team vault").click();
    lead.getByLabel("Slug").fill("platform");
    click(lead, "Create a team vault");
    lead.getByLabel("Email").fill("guest@elsewhere.example");
    click(lead, "Invite");
    assertThat(lead.locator("#invitations")).containsText("guest@elsewhere.example");

    Page guest = signIn("2", "guest@elsewhere.example", true);
    click(guest, "Accept");
    assertThat(guest.locator("h1")).containsText("platform");

    lead.getByText("Import a zip").click();
    lead.getByLabel("Zip file").setInputFiles(zip("../a/SKILL.md"));
    click(lead, "Preview");
    assertThat(lead.locator(".field-error")).containsText("would lie outside");
    lead.getByLabel("Zip file").setInputFiles(zip("deploy/SKILL.md"));
    click(lead, "Preview");
    assertThat(lead.locator("#result")).containsText("1 to create");
    assertThat(guest.reload().text()).contains("no skills yet");
    click(lead, "Import");
    lead.locator(".cards a").click();
    lead.getByText("Share", new Page.GetByTextOptions().setExact(true)).click();
    click(lead, "Create a link");
    String link = lead.locator("#secret").inputValue();

    Page stranger = chromium.browser().newPage();
    stranger.navigate(link);
    assertThat(stranger.locator("article")).containsText("Ship it.");
    lead.onDialog(com.microsoft.playwright.Dialog::accept);
    click(lead, "Revoke");
    assertThat(lead.locator("#shares li")).hasCount(0);
    assertThat(stranger.reload().status()).isEqualTo(404);
  }

  @Test
  void onlyThoseWhomTheOperatorAdmitsGetIn() throws IOException {
    server
        .admin()
        .rest("POST", "/users", object("name", "known", "email", "known@elsewhere.example"))
        .ok();
    assertThat(signIn("3", "stranger@elsewhere.example", true).locator(".alert"))
        .containsText("no account here");
    assertThat(signIn("4", "known@elsewhere.example", false).locator(".alert"))
        .containsText("no verified email");
    assertThat(signIn("5", "Known@elsewhere.example", true).locator("h1")).containsText("known");
    assertThat(signIn("5", "moved@elsewhere.example", false).locator("h1")).containsText("known");
    assertThat(signIn("6", "known@elsewhere.example", true).locator(".alert"))
        .containsText("another identity");
    assertThat(signIn("7", "known@third.example", true, "skills").locator("h1"))
        .containsText("known-2");
    server.admin().rest("PATCH", "/users/known", object("disabled", true)).ok();
    assertThat(signIn("5", "known@elsewhere.example", true).locator(".alert"))
        .containsText("disabled");
    assertThat(server.admin().as(null).send("GET", "/oidc/callback?code=a&state=b", null).status())
        .isEqualTo(401);
  }

  @Test
  void mcpTakesOnlyTheProvidersTokensForItself() throws IOException {
    Http http = server.admin().as(null);
    String resource =
        http.send("GET", "/.well-known/oauth-protected-resource/mcp", null)
            .ok()
            .path("resource")
            .asText();
    Map<String, Object> claims = Map.of("email", "agent@staff.example", "email_verified", true);
    String good = PROVIDER.issueToken("company", "8", resource, claims, 60).serialize();
    assertThat(
            Person.tool(http.as(good), "search_skills", object("query", "skillstream")).toString())
        .contains("system-default/skillstream");
    String other = PROVIDER.issueToken("company", "9", resource, claims, 60).serialize();
    for (String bad :
        List.of(
            PROVIDER
                .issueToken("company", "8", resource, Map.of("iss", "https://other.example"), 60)
                .serialize(),
            PROVIDER.issueToken("company", "8", "skills", claims, 60).serialize(),
            good.substring(0, good.lastIndexOf('.')) + other.substring(other.lastIndexOf('.')),
            PROVIDER.issueToken("company", "8", resource, claims, -30).serialize())) {
      Http.Answer answer = http.as(bad).send("POST", "/mcp", "{}");
      assertThat(answer.status()).isEqualTo(401);
      assertThat(answer.header("WWW-Authenticate")).contains("resource_metadata=");
    }
    assertThat(http.as(good).rest("GET", "/me", null).status()).isEqualTo(401);
  }

  @Test
  void factsSurviveARebuildAndARestore() throws Exception {
    CliUser me = CliUser.addedBy(server.admin());
    CliUser gone = CliUser.addedBy(server.admin());
    String team = me.newVault();
    me.skill("shared", "", "vaultId", team);
    JsonNode share = me.cli("share", "create", "shared", "--json").json();
    String link = java.net.URI.create(share.path("url").asText()).getPath();
    String limited =
        me.cli("token", "create", "--read-only", "--expires", "1d", "--json")
            .json()
            .path("token")
            .asText();
    me.cli("invite", "create", team, "later@example.com").ok();
    CliUser admin = new CliUser("", "admin", server.admin());
    admin.cli("user", "disable", gone.name()).ok();
    assertThat(admin.cli("rebuild", "--json").json().path("differences").asInt(-1)).isZero();
    Path backup = Workspace.WORK.resolve("company.backup");
    admin.cli("backup", backup).ok();

    try (Served restored =
        Served.start(
                Workspace.WORK.resolve("company-restored"),
                Map.of(),
                "--restore",
                backup.toString(),
                "--partitions",
                "3")
            .awaitReady()) {
      CliUser again = new CliUser(me.id(), me.name(), restored.admin().as(me.http().token()));
      assertThat(again.http().as(null).send("GET", link, null).status()).isEqualTo(200);
      assertThat(again.http().as(limited).rest("POST", "/tokens", null).status()).isEqualTo(403);
      assertThat(restored.admin().rest("POST", "/tokens", object("user", gone.name())).text())
          .contains("disabled");
      again.cli("invite", "revoke", team, "later@example.com").ok();
      again.cli("share", "revoke", share.path("id").asText()).ok();
      new CliUser("", "admin", restored.admin()).cli("check").ok();
    }
  }

  private static FilePayload zip(String path) {
    return new FilePayload(
        "skills.zip",
        "application/zip",
        ZipFolder.pack(
            Map.of(
                path,
                FolderWriter.Wanted.text(
                    "---\nname: deploy\ndescription: Deploys\n---\nShip it.\n", false))));
  }
}

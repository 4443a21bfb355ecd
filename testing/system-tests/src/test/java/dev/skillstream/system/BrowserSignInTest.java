package dev.skillstream.system;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static dev.skillstream.testbed.Person.mention;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import dev.skillstream.cli.CliUser;
import dev.skillstream.console.Chromium;
import dev.skillstream.testbed.Child;
import dev.skillstream.testbed.Served;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Signing in where a browser meets the launcher. */
class BrowserSignInTest {
  @org.junit.jupiter.api.AutoClose private static Chromium chromium;

  private final CliUser me = Backend.SQLITE.newUser();
  private final List<String> faults = new ArrayList<>();
  private Page page;
  private String auth;
  private String api;

  @BeforeAll
  static void launch() {
    chromium = Chromium.launch();
  }

  @BeforeEach
  void signIn() {
    auth = me.skill("auth", "", "name", "Auth Flow");
    api = me.skill("api", "First " + mention(auth));
    page = signedIn(me);
  }

  @AfterEach
  void noScriptFailedAndNothingLeftTheServer() {
    page.context().close();
    assertThat(faults).isEmpty();
  }

  @Test
  void theLinkThatServePrintsWorksOnce() throws IOException {
    String link =
        Pattern.compile("http\\S+/sign-in/\\S+")
            .matcher(Backend.SQLITE.served().process().output())
            .results()
            .findFirst()
            .orElseThrow()
            .group();
    page.navigate(link);
    assertThat(page.locator("h1")).hasText("admin's Vault");
    assertThat(page.navigate(link).status()).isEqualTo(401);
  }

  @Test
  void theCommandLineLogsInThroughAnApproval(@TempDir Path home) throws Exception {
    try (Child login =
        new Child(
            List.of(
                Served.installed().resolve("skillstream").toString(),
                "login",
                "--url",
                me.http().url()),
            Map.of("HOME", home.toString()),
            home.resolve("output"))) {
      await().atMost(Duration.ofSeconds(30)).until(() -> login.output().contains("Waiting"));
      page.navigate(login.output().split("\\s")[1]);
      click("Approve");
      assertThat(login.awaitExit()).isZero();
      assertThat(login.output()).contains("as " + me.name());
    }
  }

  private Page signedIn(CliUser person) {
    BrowserContext context =
        chromium
            .browser()
            .newContext(new Browser.NewContextOptions().setBaseURL(person.http().url()));
    context.onWebError(error -> faults.add(error.error()));
    context.onDialog(
        dialog -> {
          if (!dialog.type().equals("beforeunload")) {
            faults.add("a script ran: " + dialog.message());
          }
          dialog.accept();
        });
    context.route(
        url -> !url.startsWith(person.http().url()),
        route -> {
          faults.add("loaded " + route.request().url());
          route.abort();
        });
    Page opened = context.newPage();
    opened.navigate("/");
    opened.getByLabel("Token").fill(person.http().token());
    opened.keyboard().press("Enter");
    assertThat(opened.locator("h1")).hasText(person.name() + "'s Vault");
    opened.waitForLoadState();
    return opened;
  }

  private void click(String button) {
    Chromium.click(page, button);
  }
}

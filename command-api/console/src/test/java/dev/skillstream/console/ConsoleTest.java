package dev.skillstream.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static dev.skillstream.testbed.Person.mention;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.SameSiteAttribute;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ConsoleTest {
  @org.junit.jupiter.api.AutoClose private static Chromium chromium;

  private final Person me = ConsoleServer.SQLITE.newUser();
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
  void theSessionIsAnHttpOnlyCookieThatSigningOutEnds() {
    com.microsoft.playwright.options.Cookie cookie = page.context().cookies().get(0);
    assertThat(List.of(cookie.httpOnly, cookie.sameSite))
        .isEqualTo(List.of(true, SameSiteAttribute.LAX));
    assertThat(page.request().post("/vault/skills/" + api + "/delete").status()).isEqualTo(403);
    click("Sign out " + me.name());
    assertThat(page.getByLabel("Token")).isVisible();
    assertThat(me.http().as(cookie.value).rest("GET", "/me", null).status()).isEqualTo(401);
  }

  @Test
  void searchByKeyboardLeadsToASkillAndItsMentionToTheNext() {
    page.keyboard().type("/api");
    assertThat(page.locator("#suggestions a").first()).containsText("api");
    page.keyboard().press("ArrowDown");
    page.keyboard().press("Enter");
    page.locator("article a.mention").click();
    assertThat(page.locator("h1")).hasText("Auth Flow");
    assertThat(page.locator("#backlinks")).containsText("api");
    page.navigate("/skills/auth");
    assertThat(page.locator("h1")).hasText("Auth Flow");
  }

  @Test
  void aMentionAddedByCompletionBecomesABacklinkAndAnEdgeInTheOpenGraph() {
    String third = me.skill("deploy", "Then ");
    Page graph = page.context().newPage();
    graph.navigate("/vaults/personal/graph");
    assertThat(graph.locator(".edge")).hasCount(1);

    page.navigate("/vault/skills/" + third + "/edit");
    page.locator(".CodeMirror").click();
    page.keyboard().type("[[auth");
    assertThat(page.locator(".CodeMirror-hint"))
        .hasText(new String[] {"Auth Flow personal / auth"});
    page.keyboard().press("Enter");
    assertThat(page.locator("#text")).hasValue("Then [[@Auth Flow]]");
    assertThat(page.locator("#preview a.mention")).hasText("Auth Flow");
    click("Save");

    page.locator("article a.mention").click();
    assertThat(page.locator("#backlinks")).containsText("deploy");
    assertThat(me.http().get("/skills/deploy").path("originalMarkdown").asText())
        .isEqualTo("Then " + mention(auth));
    assertThat(graph.locator(".edge")).hasCount(2);
  }

  @Test
  void aNamedReferenceIsShownDrawnAndRenamedAfterItsDiff() {
    me.skill("deploy", "Start with /auth.");
    page.navigate("/vaults/personal/graph");
    assertThat(page.locator(".edge.named")).hasCount(1);
    page.navigate("/vault/skills/" + auth);
    assertThat(page.locator("#backlinks")).containsText("SKILL.md:5");
    page.navigate("/vault/skills/" + auth + "/rename?slug=login");
    assertThat(page.locator(".diff")).containsText("+Start with /login.");
    click("Rename to login");
    assertThat(page.locator("h1")).hasText("login");
  }

  @Test
  void aMembersEditIsProposedAndAWriterApprovesWhatThePageShowed() {
    Person owner = ConsoleServer.SQLITE.newUser();
    String vault = owner.newVault();
    owner.admit(me, vault, "member");
    String guide = owner.skill("guide", "a\nb\nc", "vaultId", vault);
    page.navigate("/vault/skills/" + guide + "/edit");
    Chromium.write(page, "<b>A</b>\nb\nc");
    page.getByLabel("Title of the proposal").fill("Louder");
    click("Propose");
    assertThat(page.locator("h1")).hasText("Louder open");
    String proposal = page.url();
    page.context().close();
    page = signedIn(owner);
    page.navigate(proposal);
    assertThat(page.locator(".diff")).containsText("+<b>A</b>");
    owner.update(guide, "skillMarkdown", "a\nb\nC");
    click("Approve");
    assertThat(page.getByRole(AriaRole.ALERT)).containsText("changed since you were shown");
    click("Approve");
    assertThat(page.locator("#status")).hasText("approved");
    assertThat(owner.http().get("/skills/" + guide).path("originalMarkdown").asText())
        .isEqualTo("<b>A</b>\nb\nC");
  }

  @Test
  void aRejectedSaveKeepsTheText() {
    page.navigate("/vault/skills/" + api + "/edit");
    Chromium.write(page, "\n[[@Auth Flow]]\n[[skill:nope]]");
    click("Save");
    assertThat(page.locator("#problems")).containsText("Line 3");
    assertThat(page.locator("#text")).hasValue("\n[[@Auth Flow]]\n[[skill:nope]]");
  }

  @Test
  void theSliderReplaysTheGraphAndFilesUnfold() {
    me.update(api, "resources", List.of(Http.object("path", "a.md", "content", "")));
    me.http().rest("POST", "/links", Http.object("sourceId", auth, "targetId", api)).ok();
    page.navigate("/vaults/personal/graph");
    assertThat(page.locator(".edge.manual")).hasCount(1);
    page.getByLabel("Files of api").press("Enter");
    assertThat(page.locator(".node")).hasCount(3);
    page.locator("#time").fill("2");
    assertThat(page.locator(".node .name")).hasText(new String[] {"Auth Flow"});
    page.locator("#time").press("End");
    assertThat(page.locator("#status")).hasText("2 skills, 2 links");
  }

  @Test
  void linkingDuplicatingDeletingAndRevertingWorkFromThePages() {
    page.navigate("/vault/skills/" + auth);
    page.getByText("Add a manual link").click();
    page.locator("#link-target").fill("api");
    click("Add link");
    assertThat(page.locator("#links")).containsText("related");
    click("Remove the link to api");
    assertThat(page.locator("#flash")).containsText("Removed");
    page.navigate("/vault/skills/" + auth + "/duplicate");
    click("Duplicate");
    assertThat(page.locator("main")).containsText("personal/auth-copy");
    page.navigate("/vault/skills/" + auth + "/delete");
    assertThat(page.locator("main")).containsText("1 reference would break");
    click("Delete");
    assertThat(page.locator(".cause")).containsText("auth was deleted");
    page.navigate("/vault/skills/" + api);
    assertThat(page.locator("article .broken")).hasText("(unknown skill)");
    page.navigate("/vaults/personal/broken");
    page.locator(".cause h3 a").click();
    click("Restore");
    assertThat(page.locator("#flash")).containsText("Restored");
    me.update(api, "skillMarkdown", "Second");
    page.navigate("/vault/skills/" + api + "/history?version=1");
    page.getByText("Revert to version 1").click();
    click("Revert");
    assertThat(page.locator("article")).hasText("First Auth Flow");
  }

  @Test
  void hostileTextStaysText() {
    String html = "<img src=x onerror=alert(1)><script>alert(2)</script>";
    String id =
        me.skill(
            "hostile",
            html
                + "\n\n"
                + "[a](javascript:alert(3)) [b](data:text/html,x) [c](//example.com)"
                + " ![d](https://example.com/x.png) ![e]([[resource:new:x.svg]]) "
                + mention(auth),
            "name",
            html,
            "description",
            html,
            "resources",
            List.of(
                Http.object(
                    "path",
                    "x.svg",
                    "content",
                    "<svg xmlns='http://www.w3.org/2000/svg' onload='alert(4)'/>"),
                Http.object("path", "x.html", "content", html)));
    String base = "/vault/skills/" + id;
    for (String path :
        List.of(
            "/",
            "/search?q=hostile",
            base + "/edit",
            base + "/history",
            base + "/resources/x.html",
            base + "/resources/x.svg",
            base + "/graph",
            "/vault/skills/" + auth,
            base)) {
      assertThat(page.navigate(path).headers().get("content-security-policy"))
          .contains("script-src 'self'");
      assertThat(page.locator("main")).containsText("<img src=x");
      assertThat(page.locator("main [onerror], article script")).hasCount(0);
    }
    assertThat(page.locator("article a").all())
        .map(link -> link.getAttribute("href"))
        .containsExactly("https://example.com/x.png", "/vault/skills/" + auth);
    Map<String, String> headers = page.request().get(base + "/raw/x.svg").headers();
    assertThat(headers.get("content-disposition") + headers.get("content-security-policy"))
        .contains("attachment", "sandbox");
  }

  @Test
  void aReaderIsOnlyOfferedToProposeAndAPhoneNoSidewaysScroll() {
    Person reader = ConsoleServer.SQLITE.newUser();
    String team = me.newVault();
    me.admit(reader, team, "member");
    String id = me.skill("shared", "```\n" + "wide ".repeat(60) + "\n```", "vaultId", team);
    page.context().close();
    page = signedIn(reader);
    page.setViewportSize(375, 700);
    for (String path :
        List.of("/vaults/" + team, "/vault/skills/" + id, "/vault/skills/" + id + "/history")) {
      page.navigate(path);
      assertThat(page.locator("main").innerText())
          .contains("shared")
          .doesNotContain("Edit", "Delete", "New skill", "Add a", "Revert");
      assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(375);
    }
  }

  private Page signedIn(Person person) {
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

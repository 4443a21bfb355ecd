package dev.skillstream.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static dev.skillstream.console.Chromium.click;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.MadeUp;
import dev.skillstream.testbed.Person;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The console asks before a secret goes into the log. */
class SecretPagesTest {
  private static final String KEY = MadeUp.token("key");

  @AutoClose private static Chromium chromium;

  private final Person me = ConsoleServer.SQLITE.newUser();
  private Page page;

  @BeforeAll
  static void launch() {
    chromium = Chromium.launch();
  }

  @BeforeEach
  void signIn() {
    page =
        chromium
            .browser()
            .newPage(
                new Browser.NewPageOptions()
                    .setBaseURL(me.http().url())
                    .setExtraHTTPHeaders(Map.of("Authorization", "Bearer " + me.http().token())));
  }

  @Test
  void theEditorAsksAndANewVaultTakesOnlyWhatIsAllowed() {
    String own = me.skill("pay", "");
    page.navigate("/vault/skills/" + own + "/edit");
    Chromium.write(page, "One\n" + KEY);
    click(page, "Save");
    assertThat(page.locator("#doubts")).containsText("Line 2: the text of pay holds a secret");
    assertThat(me.http().get("/skills/" + own).path("version").asInt()).isOne();
    click(page, "Save anyway");
    assertThat(page.locator("article")).containsText(KEY);

    String vault = Person.unique("team");
    page.navigate("/account/vaults");
    page.getByLabel("Slug").fill(vault);
    click(page, "Create a team vault");
    assertThat(page.locator("#members")).isVisible();
    String header = "---\nname: demo # kept\ndescription: About it\n---\n";
    String demo = me.skill("demo", "", "vaultId", vault, "header", header);
    page.navigate("/vault/skills/" + demo + "/edit");
    Chromium.write(page, KEY);
    click(page, "Save");
    assertThat(page.locator("#doubts")).containsText("This vault refuses");
    assertThat(page.locator("#doubts")).not().containsText("Save anyway");
    click(page, "It is harmless: allow it in this skill, and save");
    assertThat(page.locator("article")).containsText(KEY);
    assertThat(me.http().get("/skills/" + demo).path("header").asText())
        .contains("# kept", "allow-findings", MadeUp.fingerprintOf(KEY));

    page.navigate("/account");
    click(page, "Only warn of secrets");
    assertThat(page.locator("#vaults .tag")).hasCount(0);
  }

  @Test
  void whatWasSentWithProposeStaysAProposalThroughEveryQuestion() {
    String guide = me.skill("guide", "Old", "vaultId", me.newVault());
    for (String answer :
        List.of("Propose anyway", "It is harmless: allow it in this skill, and propose")) {
      page.navigate("/vault/skills/" + guide + "/edit");
      Chromium.write(page, KEY);
      page.getByLabel("Title of the proposal").fill("With a key");
      page.getByLabel("Title of the proposal").press("Enter");
      click(page, answer);
      assertThat(page.locator("h1")).hasText("With a key open");
    }
    assertThat(me.http().get("/skills/" + guide).path("version").asInt()).isOne();

    page.navigate("/vault/skills/" + guide);
    page.getByText("Add a manual link").click();
    page.locator("#link-target").fill(me.skill("logs", ""));
    page.getByLabel("Note").fill(KEY);
    click(page, "Propose");
    click(page, "Propose anyway");
    assertThat(page.locator("#status")).hasText("open");
    assertThat(me.linkTargets(guide)).isEmpty();
  }

  @Test
  void aMemberProposesAZip() throws IOException {
    Person owner = ConsoleServer.SQLITE.newUser();
    String vault = owner.newVault();
    owner.admit(me, vault, "member");
    page.navigate("/vaults/" + vault);
    page.getByText("Propose a zip").click();
    chooseZip();
    click(page, "Preview");
    click(page, "Preview anyway");
    page.getByLabel("Title of the proposal").fill("Payments");
    click(page, "Propose");

    assertThat(page.locator("h1")).hasText("Payments open");
    assertThat(page.locator(".diff")).containsText("pay/SKILL.md");
    assertThat(owner.http().get("/skills?vault=" + vault).path("items")).isEmpty();
  }

  private void chooseZip() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("pay/SKILL.md"));
      zip.write(Folders.page("pay", KEY).getBytes(UTF_8));
    }
    page.getByLabel("Zip file")
        .setInputFiles(new FilePayload("skills.zip", "application/zip", bytes.toByteArray()));
  }

  @Test
  void aZipIsNotEvenPreviewedAndALinkNotAddedBeforeTheAuthorAgrees() throws IOException {
    page.navigate("/vaults/personal/import");
    chooseZip();
    click(page, "Preview");
    assertThat(page.locator("#result")).containsText("nothing was sent to the log");
    assertThat(page.locator("#doubts")).containsText("pay/SKILL.md:5");
    click(page, "Preview anyway");
    click(page, "Import");
    assertThat(page.locator("#flash")).containsText("Imported: 1 created");

    String pay = me.http().get("/skills/pay").path("id").asText();
    String form =
        "sourceId="
            + pay
            + "&targetId="
            + me.skill("logs", "")
            + "&kind=related&note="
            + URLEncoder.encode(KEY, UTF_8);
    String[] asForm = {"Content-Type", "application/x-www-form-urlencoded"};
    assertThat(me.http().send("POST", "/vault/skills/" + pay + "/links", form, asForm).text())
        .contains("the note of pay holds a secret");
    assertThat(me.linkTargets(pay)).isEmpty();
    me.http()
        .send(
            "POST",
            "/vault/skills/" + pay + "/links",
            form + "&accepted=" + MadeUp.fingerprintOf(KEY),
            asForm);
    assertThat(me.linkTargets(pay)).hasSize(1);
  }
}

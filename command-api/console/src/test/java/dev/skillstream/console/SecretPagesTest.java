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
    page.locator("#text").fill("One\n" + KEY);
    click(page, "Save");
    assertThat(page.locator("#doubts")).containsText("Line 2: the text of pay holds a secret");
    assertThat(me.http().get("/skills/" + own).path("version").asInt()).isOne();
    click(page, "Save anyway");
    assertThat(page.locator("article")).containsText(KEY);

    String vault = Person.unique("team");
    page.navigate("/account");
    page.getByLabel("Slug").fill(vault);
    click(page, "Create a team vault");
    assertThat(page.locator("#members")).isVisible();
    String header = "---\nname: demo # kept\ndescription: About it\n---\n";
    String demo = me.skill("demo", "", "vaultId", vault, "header", header);
    page.navigate("/vault/skills/" + demo + "/edit");
    page.locator("#text").fill(KEY);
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
  void aZipIsNotEvenPreviewedAndALinkNotAddedBeforeTheAuthorAgrees() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("pay/SKILL.md"));
      zip.write(Folders.page("pay", KEY).getBytes(UTF_8));
    }
    page.navigate("/vaults/personal/import");
    page.getByLabel("Zip file")
        .setInputFiles(new FilePayload("skills.zip", "application/zip", bytes.toByteArray()));
    click(page, "Preview");
    assertThat(page.locator("#result")).containsText("nothing was sent to the log");
    assertThat(page.locator("#doubts")).containsText("pay/SKILL.md:5");
    click(page, "Preview anyway");
    click(page, "Import");
    assertThat(page.locator("#result")).containsText("Imported: 1 created");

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

package dev.skillstream.console;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import dev.skillstream.testbed.Programs;
import java.nio.file.Path;
import java.util.Map;

/** A real browser. */
public record Chromium(Playwright playwright, Browser browser) implements AutoCloseable {
  public static Chromium launch() {
    Path chromium = Programs.find("chromium", "chromium-browser", "google-chrome");
    Playwright playwright =
        Playwright.create(
            new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
    PlaywrightAssertions.setDefaultAssertionTimeout(20_000);
    return new Chromium(
        playwright,
        playwright.chromium().launch(new BrowserType.LaunchOptions().setExecutablePath(chromium)));
  }

  public static void click(com.microsoft.playwright.Page page, String button) {
    page.waitForLoadState();
    page.getByRole(
            AriaRole.BUTTON,
            new com.microsoft.playwright.Page.GetByRoleOptions().setName(button).setExact(true))
        .click();
  }

  /** Replaces the editor's text. */
  public static void write(com.microsoft.playwright.Page page, String text) {
    page.waitForLoadState();
    page.locator(".CodeMirror").evaluate("(box, text) => box.CodeMirror.setValue(text)", text);
  }

  @Override
  public void close() {
    playwright.close();
  }
}

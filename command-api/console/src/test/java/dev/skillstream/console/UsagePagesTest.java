package dev.skillstream.console;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.wire.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The pages that show how much skills are used. */
class UsagePagesTest {
  private final Person me = ConsoleServer.SQLITE.newUser();

  @Test
  void eachPageShowsTheUsesOnceThereAreAny() {
    String base = me.skill("base", "");
    String busy = me.skill("busy", "Use the `base` skill and the `gone` skill.");
    me.skill("idle", "", "frontmatter", object("deprecated", true));
    me.delete(me.skill("gone", ""));
    assertThat(page("/vaults/personal/overview"))
        .contains("No use has been counted yet")
        .doesNotContain("id=\"unused\"");
    assertThat(page("/vault/skills/" + busy)).doesNotContain("Use in 30 days");

    me.update(busy, "description", "Newer");
    me.http()
        .rest(
            "POST",
            "/usage",
            object(
                "uses",
                Stream.of("1d", "2d", "now")
                    .map(
                        time ->
                            object(
                                "id", time, "skill", busy, "version", 1, "time", time, "how",
                                "invoked"))
                    .toList()))
        .ok();

    String overview = page("/vaults/personal/overview");
    assertThat(section(overview, "used"))
        .containsSubsequence(">busy<", "3 uses, 1 person")
        .doesNotContain(">base<");
    assertThat(section(overview, "unused"))
        .containsSubsequence(">idle<", ">base<", "still needed")
        .doesNotContain(">busy<");
    assertThat(section(overview, "broken")).containsSubsequence(">busy<", "1 reference");
    assertThat(section(overview, "deprecated")).contains(">idle<");
    assertThat(section(overview, "stale")).doesNotContain("<li>");
    assertThat(page("/vault/skills/" + busy))
        .contains("Version 1, an older one: 3 uses by 1 person", "Up to 1 use a day");
    assertThat(page("/vaults/personal?sort=use"))
        .containsSubsequence(">busy<", "3 uses", ">base<", ">idle<");
    assertThat(page("/vault/skills/" + base + "/delete"))
        .contains("1 skill that refers to it was used 3 times");
    assertThat(me.http().send("GET", "/graph/data?vault=personal&size=use", null).ok().path("uses"))
        .isEqualTo(object(busy, 3));
    assertThat(me.http().get("/skills/busy/usage").at("/items/0/uses").asInt())
        .as("browsing is not counted")
        .isEqualTo(3);
  }

  @Test
  void aSharedSkillIsDownloadedWhenItsRawTextIsAndNotWhenItIsShown() {
    String skill =
        me.skill("lent", "", "resources", List.of(object("path", "a.md", "content", "A")));
    String url =
        me.http().rest("POST", "/shares", object("skill", skill)).ok().path("url").asText();
    Stream.of("", "/raw/lent/a.md", "/raw/lent/SKILL.md")
        .forEach(rest -> page(url.substring(url.indexOf("/share/")) + rest));

    JsonNode figures = me.http().get("/skills/lent/usage");
    assertThat(List.of("items", "days", "versions"))
        .map(list -> figures.at("/" + list + "/0/downloads").asInt())
        .containsExactly(1, 1, 1);
  }

  @Test
  void aLongPeriodIsDrawnInWholeWeeks() {
    UsageChart chart =
        UsageChart.of(
            IntStream.range(0, 100)
                .mapToObj(
                    age ->
                        new UsageMessages.DayUsage(
                            Times.day(Instant.now().minus(Duration.ofDays(age))), 2, 0, 0))
                .toList());

    assertThat(chart.bars()).hasSize(14).extracting(UsageChart.Bar::uses).containsOnly(14L);
  }

  private String page(String path) {
    Http.Answer answer = me.http().send("GET", path, null);
    assertThat(answer.status()).isEqualTo(200);
    return answer.text();
  }

  private static String section(String page, String id) {
    return page.substring(page.indexOf("id=\"" + id + "\"")).split("</section>", 2)[0];
  }
}

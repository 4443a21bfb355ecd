package dev.skillstream.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.net.URLEncoder;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Forms that race, and forms that are sent without the script. */
class FormsTest {
  private static Http.Answer post(Person sender, String path, String form) {
    return sender
        .http()
        .send("POST", path, form, "Content-Type", "application/x-www-form-urlencoded");
  }

  private static List<Http.Answer> atOnce(int count, IntFunction<Http.Answer> send) {
    return IntStream.range(0, count)
        .mapToObj(
            n ->
                CompletableFuture.supplyAsync(
                    () -> send.apply(n), task -> new Thread(task).start()))
        .toList()
        .stream()
        .map(CompletableFuture::join)
        .toList();
  }

  @ParameterizedTest
  @EnumSource
  void copiesOfAFormMakeOneTokenAndAllGetIt(ConsoleServer server) {
    Person me = server.newUser();
    List<Http.Answer> answers = atOnce(6, n -> post(me, "/account/tokens", "key=k&label=once"));

    assertThat(answers).allMatch(answer -> answer.status() == 303);
    assertThat(answers.stream().map(answer -> answer.header("Set-Cookie")).distinct()).hasSize(1);
    assertThat(Person.texts(me.http().get("/tokens").path("items"), "/label"))
        .containsOnlyOnce("once");
  }

  @ParameterizedTest
  @EnumSource
  void savesAtTheSameMomentAreAllKept(ConsoleServer server) {
    Person me = server.newUser();
    String id = me.skill("race", "0\n1\n2\n");
    atOnce(
        3,
        n ->
            post(
                me,
                "/vault/skills/" + id + "/edit",
                "version=1&slug=race&name=race&description=d&names={}&text="
                    + URLEncoder.encode("0\n1\n2\n".replace(n + "\n", "x\n"), UTF_8)));

    assertThat(me.http().get("/skills/" + id).path("originalMarkdown").asText())
        .isEqualTo("x\nx\nx\n");
  }

  @Test
  void anEmptyFieldNeverSharesTheVault() {
    Person me = ConsoleServer.SQLITE.newUser();
    me.skill("private", "");

    assertThat(post(me, "/vaults/personal/shares", "skill=").text()).contains("Name the skill");
    assertThat(me.http().get("/shares").path("items")).isEmpty();
  }

  @Test
  void aFileThatWasDeletedOrAddedMeanwhileIsNotWrittenOverUnasked() {
    Person me = ConsoleServer.SQLITE.newUser();
    JsonNode skill =
        me.create("files", "", "resources", List.of(Http.object("path", "a.md", "content", "Old")));
    String id = skill.path("id").asText();
    String file = skill.at("/resources/0/id").asText();
    me.update(
        id,
        "resources",
        List.of(
            Http.object("id", file, "delete", true),
            Http.object("path", "b.md", "content", "Theirs")));
    String edit = "/vault/skills/" + id + "/edit";
    String form = "version=1&isFile=true&names={}&text=Mine&path=";

    assertThat(post(me, edit, form + "b.md").text()).contains("already has a file", "Mine");
    assertThat(post(me, edit, form + "a.md&resourceId=" + file).text()).contains("was deleted");
    post(me, edit, form + "a.md&choice=resolve%3Dmine%2B2&resourceId=" + file);
    assertThat(Person.texts(me.http().get("/skills/" + id).path("resources"), "/content"))
        .containsExactly("Mine", "Theirs");
  }
}

package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.caller.Secrets;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.client.SkillstreamClient;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.message.LoginMessages;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.testbed.Http;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Times;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What {@link AccessPropertyTest} does not reach: tokens, logins, raw commands and retries. */
class DelegationTest {
  private final Http admin = Backend.SQLITE.admin();
  private final Person me = Backend.SQLITE.newUser();

  private Person with(JsonNode token) {
    return new Person(me.id(), me.name(), me.http().as(token.path("token").asText()));
  }

  @Test
  void anExpiringTokenGivesNothingThatOutlastsIt() {
    String expiry = Times.text(Instant.now().plusSeconds(600));
    Person brief = with(me.http().rest("POST", "/tokens", object("expiresAt", expiry)).ok());
    brief.http().rest("POST", "/tokens", null).ok();
    assertThat(
            brief
                .submit(
                    Reserved.DIRECTORY,
                    object(
                        "type",
                        "TokenIssued",
                        "userId",
                        me.id(),
                        "hash",
                        Secrets.hash(Secrets.newToken()),
                        "label",
                        "raw"))
                .path("ids"))
        .hasSize(1);
    me.http()
        .as(null)
        .send(
            "POST",
            "/sign-in",
            "token=" + brief.http().token(),
            "Content-Type",
            "application/x-www-form-urlencoded");
    assertThat(poll(approvedBy(brief)).ok().path("expires_in").asInt()).isLessThanOrEqualTo(600);
    assertThat(Person.texts(me.http().get("/tokens").path("items"), "/expiresAt"))
        .containsExactly("null", expiry, expiry, expiry, expiry, expiry);
  }

  @Test
  void aLoginEndsWithTheTokenThatApprovedIt() {
    JsonNode token = me.http().rest("POST", "/tokens", null).ok();
    String login = approvedBy(with(token));
    me.http().rest("DELETE", "/tokens/" + token.path("id").asText(), null).ok();
    assertThat(poll(login).json().path("error").asText()).isEqualTo("access_denied");
  }

  private String approvedBy(Person approver) {
    JsonNode codes =
        me.http()
            .send("POST", "/api/auth/device/code", object("client_id", "skillstream-cli"))
            .ok();
    approver
        .http()
        .send("POST", "/api/auth/device/approve", object("userCode", codes.path("user_code")))
        .ok();
    return codes.path("device_code").asText();
  }

  private Http.Answer poll(String login) {
    return me.http()
        .send(
            "POST",
            "/api/auth/device/token",
            object(
                "grant_type",
                LoginMessages.GRANT,
                "device_code",
                login,
                "client_id",
                "skillstream-cli"));
  }

  @Test
  void anExpiredTokenIsNotListed() {
    me.http().rest("POST", "/tokens", object("expiresAt", "1h")).ok();
    assertThat(me.http().get("/tokens").path("items")).hasSize(1);
  }

  @Test
  void aReadOnlyTokenGetsNoBackup() {
    Http reader =
        admin.as(
            admin.rest("POST", "/tokens", object("readOnly", true)).ok().path("token").asText());
    assertThat(reader.rest("GET", "/admin/backup", null).status()).isEqualTo(403);
  }

  @Test
  void aRawCommandCannotInviteItsSender() {
    assertThat(
            me.submit(
                    me.newVault(),
                    object(
                        "type",
                        "MemberInvited",
                        "email",
                        me.name() + "@example.com",
                        "role",
                        "admin"))
                .at("/problems/0/message")
                .asText())
        .isEqualTo("Cannot invite your own account");
  }

  @Test
  void aProducerCannotWriteAsADisabledUser() throws Exception {
    String vault = me.personalVault();
    admin.rest("PATCH", "/users/" + me.id(), object("disabled", true)).ok();
    try (SkillstreamClient client =
        new SkillstreamClient(
            Cluster.at(Backend.SQLITE.served().kafka(), admin.url() + "/registry"))) {
      assertThat(
              client
                  .submit(
                      new CommandBuilder(vault, me.id())
                          .add(
                              SkillCreated.newBuilder()
                                  .setSlug("late")
                                  .setName("late")
                                  .setDescription("Late")
                                  .setMarkdown("")
                                  .build()))
                  .get()
                  .getCode())
          .isEqualTo(ProblemCode.FORBIDDEN);
    }
  }

  @Test
  void anOwnerSeesAndLeavesAnotherVaultsLinkWithoutLearningItsRoot() {
    Person owner = Backend.SQLITE.newUser();
    String team = owner.newVault();
    String lib = owner.skill("lib", "", "vaultId", team);
    owner.admit(me, team, "admin");
    String root = me.skill("private-root", "");
    JsonNode link = me.cli("share", "create", root, "--live", "--json").json();
    me.http()
        .rest("POST", "/links", object("sourceId", root, "targetId", lib, "kind", "depends_on"))
        .ok();
    assertThat(owner.cli("share", "list", "--json").ok().out())
        .contains(link.path("id").asText(), "lib")
        .doesNotContain("private-root", root, me.personalVault());
    assertThat(me.served(link.path("url").asText())).containsExactly("private-root", "lib");
    assertThat(owner.cli("share", "revoke", link.path("id").asText()).ok().out()).contains("took");
    assertThat(me.served(link.path("url").asText())).containsExactly("private-root");
  }

  @Test
  void aDuplicateKeepsItsManualLinksAndNamesThoseThatItCannot() {
    String original = me.skill("original", "");
    String near = me.skill("near", "");
    String far = me.skill("far", "", "vaultId", me.newVault());
    Stream.of(near, far)
        .forEach(
            target ->
                me.http()
                    .rest(
                        "POST",
                        "/links",
                        object("sourceId", original, "targetId", target, "kind", "depends_on"))
                    .ok());
    assertThat(me.cli("duplicate", "original").ok().err())
        .contains("depends_on link to far")
        .doesNotContain("near");
    assertThat(me.linkTargets("original-copy")).containsExactly(near);
  }

  @Test
  void makingAVaultForSomeoneCanBeRunAgainAfterItFailedHalfWay() {
    Person founder = Backend.SQLITE.newUser();
    String slug = Person.unique("team");
    JsonNode wanted = object("name", slug, "defaultAdminEmail", founder.name() + "@example.com");
    // The first step, as a call that was cut off after it has sent it.
    admin
        .rest(
            "POST",
            "/commands",
            object(
                "commands",
                List.of(
                    object(
                        "commandId",
                        "found-" + Ids.derive(slug, slug, "null", founder.name() + "@example.com"),
                        "vaultId",
                        Reserved.DIRECTORY,
                        "changes",
                        List.of(object("type", "VaultCreated", "slug", slug, "name", slug))))))
        .ok();
    admin.mutate("vaults.createEnterprise", wanted).ok();
    assertThat(
            Person.texts(founder.http().get("/vaults/" + slug + "/members").path("items"), "/role"))
        .containsExactly("owner");
    assertThat(admin.mutate("vaults.createEnterprise", wanted).text()).contains("already exists");
  }
}

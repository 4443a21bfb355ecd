package dev.skillstream.cli.edit;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.MadeUp;
import dev.skillstream.testbed.Person;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource
class ProposalTest {
  private static final String DRAFT = "zeppelin";

  private final CliServer server;
  private final CliUser owner;
  private final CliUser member;
  private final String vault;
  private final String guide;
  private final String base;
  @TempDir Path folder;

  ProposalTest(CliServer server) {
    this.server = server;
    owner = server.newUser();
    member = server.newUser();
    vault = owner.newVault();
    owner.admit(member, vault, "member");
    member.enable(vault);
    base = owner.skill("base-rules", "", "vaultId", vault);
    guide =
        owner.skill(
            "guide",
            "a\nb\nc\n",
            "vaultId",
            vault,
            "resources",
            List.of(object("path", "x.md", "content", "1\n2\n3\n")));
  }

  private String propose(Object... fields) {
    Http.Answer answer =
        member.http().rest("PATCH", "/skills/" + guide + "?propose=true", object(fields));
    assertThat(answer.status()).as(answer.text()).isEqualTo(202);
    return answer.json().path("proposalId").asText();
  }

  private static String proposed(CliUser author, Object... command) {
    return author
        .cli(Stream.concat(Stream.of(command), Stream.of("--propose", "--json")).toArray())
        .json()
        .required("proposalId")
        .asText();
  }

  private void approve(String id) {
    owner.atTerminal("y\n", "proposal", "approve", id).ok();
  }

  private String text() {
    return owner.http().get("/skills/" + guide).path("originalMarkdown").asText();
  }

  private CliUser withToken(CliUser user, Object... options) {
    return new CliUser(
        user.id(),
        user.name(),
        user.http()
            .as(
                user.cli(
                        Stream.concat(Stream.of("token", "create", "--json"), Stream.of(options))
                            .toArray())
                    .json()
                    .path("token")
                    .asText()));
  }

  @Test
  void aDraftIsInNoReadUntilItIsApprovedAndHistoryThenNamesBoth() {
    CliUser other = server.newUser();
    owner.admit(other, vault, "member");
    member.cli("delete", guide, "--yes").failsWith(1, "--propose");
    String id = propose("skillMarkdown", DRAFT + " " + Person.mention(base));
    for (String path :
        List.of(
            "/skills/" + guide,
            "/skills/" + guide + "/history",
            "/search?q=" + DRAFT + "&vault=" + vault,
            "/bundle?skills=" + guide,
            "/vaults/" + vault + "/commands")) {
      assertThat(owner.http().get(path).toString()).as(path).doesNotContain(DRAFT);
    }
    assertThat(owner.linkTargets(guide)).isEmpty();
    other.cli("proposal", "show", id).failsWith(1, "not found");
    assertThat(other.cli("proposal", "list", "--json").json()).isEmpty();
    assertThat(owner.cli("proposal", "list").ok().out())
        .contains(id.substring(0, 8), "Update guide");
    assertThat(member.cli("proposal", "show", id.substring(0, 8)).ok().out())
        .contains("+" + DRAFT + " [[@base-rules]]", "adds guide/SKILL.md:")
        .doesNotContain(base);
    approve(id);
    assertThat(owner.linkTargets(guide)).containsExactly(base);
    assertThat(owner.cli("history", guide).ok().out())
        .contains(member.name() + ", approved by " + owner.name());
    assertThat(member.cli("proposal", "show", id).ok().out())
        .contains("approved by " + owner.name(), "+" + DRAFT);
  }

  @Test
  void laterChangesAreMergedAndShownFirstAndAConflictOverwritesNothing() {
    String id = propose("skillMarkdown", "A\nb\nc\n", "name", "Mine");
    String clashing = propose("skillMarkdown", "a\nb\nother\n");
    String stalePlan = owner.http().get("/proposals/" + id).path("plan").asText();
    owner.update(guide, "skillMarkdown", "a\nb\nC\n", "description", "Theirs");
    owner.cli("proposal", "approve", id, "--plan", stalePlan).failsWith(1, "look at it again");
    owner.cli("proposal", "approve", id, "--yes").failsWith(1, "needs a merge");
    owner.cli("proposal", "approve", clashing, "--yes").failsWith(1, "its author to make a new");
    assertThat(owner.cli("proposal", "show", id).ok().out())
        .contains("merged result", "+A\n b\n C");
    approve(id);
    assertThat(owner.http().get("/skills/" + guide).toString()).contains("Mine", "Theirs");
    assertThat(owner.cli("proposal", "show", clashing).ok().out())
        .contains("conflict: ", "the same lines of guide/SKILL.md", "can make a new one");
    owner
        .atTerminal("y\n", "proposal", "approve", clashing)
        .failsWith(1, "the same lines of guide/SKILL.md");
    assertThat(text()).isEqualTo("A\nb\nC\n");
  }

  @Test
  void aStaleCloneIsToldThatForceWouldProposeToTakeLaterChangesBack() throws IOException {
    Path clone = folder.resolve("guide");
    member.cli("clone", guide, "--to", clone).ok();
    owner.update(guide, "skillMarkdown", "Later");
    member
        .cli("update", guide, "--from", clone, "--propose")
        .failsWith(1, "takes those changes back");
  }

  @Test
  void withReviewRequiredEveryCommandThatWritesGoesThroughAProposal() throws IOException {
    CliUser admin = server.newUser();
    owner.admit(admin, vault, "admin");
    owner.cli("vault", "set", vault, "--review", "required").ok();
    assertThat(member.cli("vaults").ok().out()).containsOnlyOnce("requires review");
    Path skills =
        Folders.write(
            folder.resolve("in"),
            "one/SKILL.md",
            Folders.page("one", "Use the `base-rules` skill, and [two](../two/SKILL.md)."),
            "two/SKILL.md",
            Folders.page("two", ""),
            "two/big.bin",
            "\0".repeat(3 * Limits.MIB));
    Path edited =
        Folders.write(folder.resolve("guide"), "SKILL.md", Folders.page("guide", "Edited"));
    Path fresh = Folders.write(folder.resolve("fresh"), "SKILL.md", Folders.page("fresh", "New"));
    for (List<Object> command :
        List.<List<Object>>of(
            List.of("import", skills, "--vault", vault),
            List.of("create", "--from", fresh, "--vault", vault),
            List.of("update", guide, "--from", edited),
            List.of("revert", guide, "--to", 1),
            List.of("link", "add", guide, base),
            List.of("duplicate", guide, "--vault", vault),
            List.of("rename", base, "ground-rules", "--yes"),
            List.of("deprecate", base, "--use", guide),
            List.of("delete", base, "--yes"),
            List.of("restore", base),
            List.of("undo", "--vault", vault, "--yes"))) {
      CliUser author = command.get(0).equals("undo") ? owner : admin;
      String before =
          owner.http().get("/graph?vault=" + vault)
              + ""
              + owner.http().get("/vaults/" + vault + "/digests").path("items");
      author.cli(command.toArray()).failsWith(1, "only by review");
      String id = proposed(author, command.toArray());
      assertThat(
              owner.http().get("/graph?vault=" + vault)
                  + ""
                  + owner.http().get("/vaults/" + vault + "/digests").path("items"))
          .as("%s", command)
          .isEqualTo(before);
      JsonNode review = owner.http().get("/proposals/" + id);
      assertThat(review.path("diff").asText())
          .as("%s", command)
          .isNotEmpty()
          .doesNotContain("cannot read");
      if (command.get(0).equals("delete") || command.get(0).equals("rename")) {
        assertThat(review.at("/breaks/references"))
            .hasSize(command.get(0).equals("delete") ? 3 : 0);
      }
      author.cli("proposal", "approve", id, "--yes").failsWith(1, "their own");
      (author == owner ? admin : owner).cli("proposal", "approve", id, "--yes").ok();
      assertThat(
              owner.http().get("/graph?vault=" + vault)
                  + ""
                  + owner.http().get("/vaults/" + vault + "/digests").path("items"))
          .as("%s", command)
          .isNotEqualTo(before);
    }
    assertThat(owner.http().mutate("skills.update", object("id", guide, "name", "x")).status())
        .isEqualTo(403);
    assertThat(owner.cli("activity", "--vault", vault, "--all", "--limit", 50).ok().out())
        .contains("as " + admin.name() + " proposed", "review");
  }

  @Test
  void anAgentsTokenProposesInItsVaultsAndCanDoNothingElse() {
    CliUser agent = withToken(owner, "--propose-only", "--vault", "personal");
    String saved =
        Person.tool(
                agent.http(),
                "save_skill",
                object(
                    "skill",
                    "mine",
                    "description",
                    "d",
                    "markdown",
                    DRAFT,
                    "title",
                    "From the agent"))
            .at("/content/0/text")
            .asText();
    assertThat(saved).startsWith("Nothing is saved yet");
    String id = owner.cli("proposal", "list", "--json").json().at("/0/id").asText();
    agent.cli("proposal", "approve", id, "--yes").failsWith(1, "can only propose");
    agent.cli("token", "create").failsWith(1, "needs another token");
    agent.cli("get", guide).failsWith(1, "not found");
    assertThat(
            agent
                .http()
                .rest(
                    "POST",
                    "/commands",
                    object(
                        "commands",
                        List.of(
                            object(
                                "vaultId",
                                vault,
                                "changes",
                                List.of(
                                    object("type", "SkillDeleted", "skillId", guide),
                                    object("type", "ChangesProposed"))))))
                .text())
        .contains("rejected", "limited to some vaults");
    owner.cli("proposal", "reject", id, "--note", "Too short").ok();
    assertThat(Person.tool(agent.http(), "proposal_status", object("proposal", id)).toString())
        .contains("From the agent", "rejected by " + owner.name() + ": Too short");

    CliUser limited = withToken(owner, "--vault", vault);
    limited.update(guide, "name", "Direct");
    limited.cli("vault", "create", Person.unique("more")).failsWith(1, "limited to some vaults");
    limited.cli("token", "create", "--vault", owner.personalVault()).failsWith(1, "");
    assertThat(Person.texts(withToken(limited).http().get("/vaults").path("items"), "/id"))
        .containsExactlyInAnyOrder(vault, Reserved.SYSTEM_VAULT);
  }

  @Test
  void aRetryOpensOneAndARefusedSecretNone() {
    List<String> answers =
        Stream.generate(
                () ->
                    member
                        .http()
                        .rest(
                            "PATCH",
                            "/skills/" + guide + "?propose=true",
                            object("name", "Once"),
                            "Idempotency-Key",
                            "key")
                        .ok()
                        .toString())
            .limit(2)
            .toList();
    assertThat(answers.get(0)).isEqualTo(answers.get(1));
    owner.cli("vault", "set", vault, "--secrets", "refuse").ok();
    assertThat(
            member
                .http()
                .rest(
                    "PATCH",
                    "/skills/" + guide + "?propose=true",
                    object("skillMarkdown", MadeUp.token("draft")))
                .text())
        .contains("which this vault refuses");
    assertThat(
            member
                .http()
                .rest(
                    "PATCH",
                    "/skills/" + guide + "?propose=true&title=" + MadeUp.token("title"),
                    object("name", "Twice"))
                .text())
        .contains("the title holds a secret")
        .doesNotContain("allow-findings");
    assertThat(owner.http().get("/proposals?status=all").path("items")).hasSize(1);
  }

  @Test
  void contentGoesWithAPurgeAndAMonthAfterARejectionAndListsPage() {
    List<String> ids =
        Stream.of("purged", "rejected", "open")
            .map(word -> propose("skillMarkdown", DRAFT + word))
            .toList();
    member.cli("proposal", "purge", ids.get(0), "--yes").ok();
    owner.cli("proposal", "reject", ids.get(1)).ok();
    for (int days : List.of(29, 31)) {
      server.store().catalog().proposals().expire(Instant.now().plus(Duration.ofDays(days)));
      assertThat(ids)
          .map(id -> owner.http().get("/proposals/" + id).toString().contains(DRAFT))
          .containsExactly(false, days < 30, true);
    }
    JsonNode first = owner.http().get("/proposals?status=all&limit=2");
    assertThat(
            Stream.of(
                    first,
                    owner
                        .http()
                        .get(
                            "/proposals?status=all&limit=2&cursor="
                                + first.path("nextCursor").asText()))
                .flatMap(page -> Person.texts(page.path("items"), "/id").stream()))
        .containsExactlyInAnyOrderElementsOf(ids);
    owner.cli("vault", "remove-member", vault, member.name()).ok();
    member.cli("proposal", "show", ids.get(2)).failsWith(1, "not found");
  }
}

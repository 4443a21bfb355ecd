package dev.skillstream.cli.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliServer;
import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Random members, roles, uses, links and retirements. Each vault has words that only it holds, and
 * no answer may show one to someone who is no member. A name that a text takes from another vault
 * is that text's own, so the slugs that get named are the same in all vaults, and tell nothing by
 * themselves: for those, the ids and the vault's slug are watched.
 */
class UsePropertyTest {
  private static final List<String> COMMON = List.of("alpha-one", "beta-two", "gamma-three");

  private final List<CliUser> users = new ArrayList<>();
  private final List<Team> teams = new ArrayList<>();
  private Random random;
  private int crossing;

  /**
   * {@code secret} is in the slug and the text of one skill, and in the descriptions, notes and
   * reasons of all.
   */
  private record Team(
      String id,
      String slug,
      String secret,
      CliUser owner,
      Map<CliUser, String> roles,
      List<String> skills,
      Set<Team> uses) {
    @Override
    public boolean equals(Object other) {
      return this == other;
    }

    @Override
    public int hashCode() {
      return id.hashCode();
    }

    @Override
    public String toString() {
      return slug;
    }

    boolean manages(CliUser user) {
      return !roles.getOrDefault(user, "member").equals("member");
    }
  }

  @ParameterizedTest
  @CsvSource({"SQLITE, 1", "POSTGRESQL, 2"})
  void nobodySeesWhatTheyMayNotReadAndAUseLastsWhileAManagerCanRead(CliServer server, long seed) {
    random = new Random(seed + Long.getLong("seed", 0));
    IntStream.range(0, 4).forEach(n -> users.add(server.newUser()));
    users.stream().limit(3).forEach(this::found);
    for (Team team : teams.subList(1, 3)) {
      Team shared = teams.get(0);
      shared.owner.admit(team.owner, shared.id, "member");
      shared.roles.put(team.owner, "member");
      team.owner.http().rest("PUT", "/vaults/" + team.id + "/uses/" + shared.id, null).ok();
      team.uses.add(shared);
    }
    for (int step = 1; step <= 60; step++) {
      act(any(users), any(teams), any(teams));
      teams.forEach(
          team ->
              team.uses.removeIf(
                  used ->
                      users.stream()
                          .noneMatch(user -> team.manages(user) && used.roles.containsKey(user))));
      if (step == 10 || step == 60) {
        users.forEach(this::lookEverywhere);
      }
    }
    assertThat(crossing).as("references between vaults that were seen").isPositive();
  }

  private <T> T any(List<T> some) {
    return some.get(random.nextInt(some.size()));
  }

  private void found(CliUser owner) {
    String slug = Person.unique("vault");
    String id =
        owner.http().rest("POST", "/vaults", Http.object("slug", slug)).ok().path("id").asText();
    Team team =
        new Team(
            id,
            slug,
            Person.unique("secret"),
            owner,
            new HashMap<>(Map.of(owner, "owner")),
            new ArrayList<>(),
            new HashSet<>());
    String names =
        COMMON.stream()
            .map(
                name ->
                    team.secret + ": use the `" + name + "` skill and ../" + name + "/SKILL.md\n")
            .collect(Collectors.joining());
    for (String skill : List.of(team.secret, COMMON.get(teams.size()))) {
      team.skills.add(owner.skill(skill, names, "vaultId", id, "description", team.secret));
    }
    teams.add(team);
  }

  private void act(CliUser user, Team team, Team other) {
    String skill = any(team.skills);
    CliUser manager = team.manages(user) ? user : team.owner;
    switch (random.nextInt(11)) {
      case 0, 1, 2 -> {
        String role = any(List.of("member", "admin"));
        if (user != team.owner) {
          team.owner.admit(user, team.id, role);
          user.enable(team.id);
          team.roles.put(user, role);
        }
      }
      case 3 -> {
        if (user != team.owner && team.roles.remove(user) != null) {
          team.owner
              .http()
              .rest("DELETE", "/vaults/" + team.id + "/members/" + user.id(), null)
              .ok();
        }
      }
      case 4, 5, 6 -> {
        boolean may = team != other && team.manages(user) && other.roles.containsKey(user);
        assertThat(
                ask(user, "PUT", "/api/v1/vaults/" + team.id + "/uses/" + other.id, null).status()
                    < 300)
            .isEqualTo(may);
        if (may) {
          team.uses.add(other);
        }
      }
      case 7 ->
          ask(
              manager,
              "POST",
              "/api/v1/links",
              Http.object(
                  "sourceId",
                  skill,
                  "targetId",
                  any(other.skills),
                  "kind",
                  "depends_on",
                  "note",
                  team.secret));
      case 8 ->
          ask(
              manager,
              "POST",
              "/api/v1/skills/" + skill + "/deprecate",
              Http.object("reason", team.secret));
      case 9 ->
          ask(
              manager,
              "POST",
              "/api/v1/skills/" + skill + "/rename",
              Http.object("slug", team.secret + "-" + random.nextInt(100)));
      default -> {
        if (ask(manager, "DELETE", "/api/v1/skills/" + skill, null).status() >= 300) {
          ask(manager, "POST", "/api/v1/skills/" + skill + "/restore", Http.object());
        }
      }
    }
  }

  private void lookEverywhere(CliUser user) {
    Stream.of(
            "/api/v1/graph?named=true",
            "/api/v1/search?q=alpha-one",
            "/api/v1/graph/diff?named=true&from=start")
        .forEach(path -> ask(user, "GET", path, null));
    for (Team team : teams) {
      for (String rest :
          List.of(
              "report?named=true",
              "named-references",
              "dangling-names",
              "uses",
              "used-by",
              "activity")) {
        ask(user, "GET", "/api/v1/vaults/" + team.id + "/" + rest, null);
      }
      Stream.of("broken", "uses", "activity")
          .forEach(page -> ask(user, "GET", "/vaults/" + team.id + "/" + page, null));
      if (team.roles.containsKey(user)) {
        assertThat(
                Person.texts(user.http().get("/vaults/" + team.id + "/uses").path("items"), "/id"))
            .containsExactlyInAnyOrderElementsOf(team.uses.stream().map(Team::id).toList());
      }
      for (String skill : team.skills) {
        crossing +=
            ask(user, "GET", "/api/v1/skills/" + skill + "/references", null)
                    .text()
                    .contains("sourceVault")
                ? 1
                : 0;
        Stream.of(
                "/api/v1/skills/%s/links?named=true",
                "/api/v1/skills/%s/backlinks?named=true",
                "/api/v1/skills/%s/dependents?named=true",
                "/api/v1/bundle?skills=%s",
                "/vault/skills/%s",
                "/vault/skills/%s/history",
                "/vault/skills/%s/delete",
                "/vault/skills/%s/deprecate?in=" + any(teams).id)
            .forEach(path -> ask(user, "GET", path.formatted(skill), null));
        if (team.roles.containsKey(user)) {
          String slug =
              team.owner
                  .http()
                  .get("/skills/" + skill + "/history")
                  .path("items")
                  .valueStream()
                  .reduce((a, b) -> b)
                  .orElseThrow()
                  .path("slug")
                  .asText();
          check(
              user,
              skill,
              Person.tool(
                      user.http(), "related_skills", Http.object("skill", team.slug + "/" + slug))
                  .toString());
        }
      }
    }
  }

  private Http.Answer ask(CliUser user, String method, String path, Object body) {
    Http.Answer answer = user.http().send(method, path, body);
    assertThat(answer.status()).as("%s %s: %s", method, path, answer.text()).isLessThan(500);
    check(user, path + body, answer.text());
    return answer;
  }

  private void check(CliUser user, String request, String answer) {
    for (Team team : teams) {
      if (!team.roles.containsKey(user)) {
        boolean knownAsAUser = team.uses.stream().anyMatch(used -> used.manages(user));
        Stream.concat(
                team.skills.stream().filter(id -> !request.contains(id)),
                knownAsAUser ? Stream.of(team.secret) : Stream.of(team.secret, team.slug))
            .forEach(word -> assertThat(answer).as(request).doesNotContain(word));
      }
    }
  }
}

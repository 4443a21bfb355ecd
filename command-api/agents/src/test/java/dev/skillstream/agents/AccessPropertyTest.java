package dev.skillstream.agents;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.testbed.Postgres;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random histories against {@link AccessModel}. {@code -Dhistories=2000} runs more of them. */
class AccessPropertyTest {
  @Test
  void delegatedAccessEndsWithItsReasonAndListsSaySo() throws Exception {
    ExecutorService runners = Executors.newFixedThreadPool(8);
    try {
      for (Future<?> run :
          IntStream.range(0, Integer.getInteger("histories", 24))
              .mapToObj(seed -> runners.submit(() -> new History(seed).run()))
              .toList()) {
        run.get();
      }
    } finally {
      runners.shutdownNow();
    }
  }

  private static final class History {
    private static final List<String> GUESTS = List.of("first", "second");
    private final SplittableRandom random;
    private final AgentServer backend;
    private final AccessModel model = new AccessModel();
    private final Map<String, Person> people = new HashMap<>();
    private final Map<String, String> ids = new HashMap<>();
    private final List<String> steps = new ArrayList<>();
    private final Map<AccessModel.Seat, String> lastInvitations = new HashMap<>();
    private final Person owner;

    History(int seed) {
      random = new SplittableRandom(seed);
      backend = AgentServer.values()[Postgres.programs().isPresent() ? seed % 2 : 0];
      steps.add("seed " + seed);
      Stream.of("owner", "first", "second").forEach(name -> people.put(name, backend.newUser()));
      owner = people.get("owner");
      Stream.of("home", "other").forEach(vault -> ids.put(vault, owner.newVault()));
      Stream.of("home", "other")
          .forEach(
              vault ->
                  ids.put(
                      "spare in " + vault, owner.skill("spare", "", "vaultId", ids.get(vault))));
      for (String skill : List.of("lib", "dep", "root")) {
        ids.put(
            skill,
            owner.skill(
                skill,
                skill.equals("root") ? Person.mention(ids.get("dep")) : "",
                "vaultId",
                ids.get(AccessModel.vaultOf(skill))));
      }
      owner
          .http()
          .rest(
              "POST",
              "/links",
              object("sourceId", ids.get("root"), "targetId", ids.get("lib"), "kind", "depends_on"))
          .ok();
    }

    void run() {
      Stream.of("home", "other")
          .forEach(vault -> setRole(new AccessModel.Seat("first", vault), "admin"));
      for (int step = 0; step < 14; step++) {
        AccessModel.Seat seat = new AccessModel.Seat(pick(GUESTS), pick(List.of("home", "other")));
        String actor = pick(List.of("owner", "first", "first", "second"));
        String skill = pick(AccessModel.SKILLS);
        switch (step == 0 ? 0 : random.nextInt(11)) {
          case 0, 1 -> share(actor);
          case 2, 3 -> setRole(seat, pick(Arrays.asList("admin", "member", null)));
          case 4, 5 -> invite(actor, seat);
          case 6 -> accept(seat);
          case 7, 8 -> deleteOrRestore(skill);
          case 9 -> purge(skill);
          default -> {
            if (random.nextBoolean()) {
              disableAndEnable(seat.user());
            } else {
              takeOut(skill);
            }
          }
        }
        checkLinks();
        checkInvitations();
        review(actor, seat.vault());
      }
    }

    /**
     * One step with a token that may be limited, on a skill that the model of links leaves out.
     * Review is required only for the step.
     */
    private void review(String user, String vault) {
      AccessModel.Holder holder =
          new AccessModel.Holder(
              user, random.nextInt(3) == 0, pick(Arrays.asList(null, null, "home", "other")));
      if (holder.only() != null && !model.reads(holder, holder.only())) {
        return;
      }
      Http http =
          owner
              .http()
              .as(
                  people
                      .get(user)
                      .http()
                      .rest(
                          "POST",
                          "/tokens",
                          (holder.only() == null
                                  ? object()
                                  : object("vaults", List.of(ids.get(holder.only()))))
                              .put("proposeOnly", holder.proposeOnly()))
                      .ok()
                      .path("token")
                      .asText());
      boolean required = random.nextBoolean();
      setReview(vault, required);
      String target = "/skills/" + ids.get("spare in " + vault);
      succeeds(
          holder + " writes to " + vault,
          model.writes(holder, vault) && !required,
          http.rest("PATCH", target + "?dryRun=true", object("name", "n")));
      Http.Answer answer =
          http.rest(
              "PATCH", target + "?propose=true", object("metadata", object("k" + steps.size(), 1)));
      if (succeeds(holder + " proposes to " + vault, model.reads(holder, vault), answer)) {
        model.openProposals.put(
            answer.json().path("proposalId").asText(), new AccessModel.Seat(user, vault));
      }
      assertThat(Person.texts(http.get("/proposals").path("items"), "/id"))
          .as("%s", steps)
          .containsExactlyInAnyOrderElementsOf(
              model.openProposals.keySet().stream()
                  .filter(id -> model.sees(holder, model.openProposals.get(id)))
                  .toList());
      if (!model.openProposals.isEmpty()) {
        close(holder, http, pick(List.copyOf(model.openProposals.keySet())));
      }
      setReview(vault, false);
    }

    private void close(AccessModel.Holder holder, Http http, String id) {
      AccessModel.Seat author = model.openProposals.get(id);
      String action = pick(List.of("approve", "reject", "withdraw"));
      boolean may =
          switch (action) {
            case "approve" -> model.approves(holder, author);
            case "reject" -> model.writes(holder, author.vault());
            default -> model.reads(holder, author.vault()) && holder.user().equals(author.user());
          };
      JsonNode body =
          action.equals("approve")
              ? object("plan", owner.http().get("/proposals/" + id).path("plan"))
              : null;
      if (succeeds(
          holder + " tries to " + action + " that of " + author,
          may,
          http.rest("POST", "/proposals/" + id + "/" + action, body))) {
        model.openProposals.remove(id);
      }
    }

    private void setReview(String vault, boolean required) {
      if (required ? model.reviewed.add(vault) : model.reviewed.remove(vault)) {
        succeeds(
            "review of " + vault + " " + required,
            true,
            owner
                .http()
                .rest(
                    "PUT",
                    "/vaults/" + ids.get(vault) + "/settings/review",
                    object("value", required ? "required" : "optional")));
      }
    }

    private <T> T pick(List<T> choices) {
      return choices.get(random.nextInt(choices.size()));
    }

    private boolean succeeds(String step, boolean expected, Http.Answer answer) {
      steps.add(step);
      assertThat(answer.status() < 300).as("%s: %s", steps, answer.text()).isEqualTo(expected);
      return expected;
    }

    private void setRole(AccessModel.Seat seat, String role) {
      String path = "/vaults/" + ids.get(seat.vault()) + "/members/" + people.get(seat.user()).id();
      succeeds(
          seat + " becomes " + role,
          role != null || model.roles.containsKey(seat),
          role == null
              ? owner.http().rest("DELETE", path, null)
              : owner.http().rest("PUT", path, object("role", role)));
      model.setRole(seat, role);
    }

    private void invite(String sender, AccessModel.Seat seat) {
      String role = pick(List.of("admin", "member"));
      Http.Answer answer =
          people
              .get(sender)
              .http()
              .rest(
                  "POST",
                  "/vaults/" + ids.get(seat.vault()) + "/invitations",
                  object("email", people.get(seat.user()).name() + "@example.com", "role", role));
      if (succeeds(
          sender + " invites " + seat,
          model.manages(sender, seat.vault()) && !sender.equals(seat.user()),
          answer)) {
        lastInvitations.put(seat, answer.json().path("id").asText());
        model.invitations.put(
            seat, new AccessModel.Invitation(lastInvitations.get(seat), sender, role));
      }
    }

    private void accept(AccessModel.Seat seat) {
      if (lastInvitations.containsKey(seat)
          && succeeds(
              seat + " accepts",
              model.invitations.containsKey(seat),
              people
                  .get(seat.user())
                  .http()
                  .rest(
                      "POST",
                      "/invitations/" + lastInvitations.get(seat),
                      object("accept", true)))) {
        model.accept(seat);
      }
    }

    private void share(String maker) {
      AccessModel.Link link = new AccessModel.Link();
      link.maker = maker;
      link.whole = random.nextBoolean();
      link.live = random.nextBoolean();
      Http.Answer answer =
          people
              .get(maker)
              .http()
              .rest(
                  "POST",
                  "/shares",
                  link.whole
                      ? object("vault", ids.get("home"), "live", link.live)
                      : object("skill", ids.get("root"), "live", link.live));
      if (succeeds(
          maker + " shares, whole " + link.whole + ", live " + link.live,
          model.manages(maker, "home") && (link.whole || model.existing.contains("root")),
          answer)) {
        link.id = answer.json().path("id").asText();
        link.path = URI.create(answer.json().path("url").asText()).getPath();
        model.share(link);
      }
    }

    private void deleteOrRestore(String skill) {
      if (model.existing.contains(skill)) {
        succeeds(
            "delete " + skill,
            true,
            owner.http().rest("DELETE", "/skills/" + ids.get(skill), null));
        model.delete(skill);
      } else {
        succeeds(
            "restore " + skill,
            true,
            owner.http().rest("POST", "/skills/" + ids.get(skill) + "/restore", null));
        model.restore(skill);
      }
    }

    /** As a raw command, which does not wait for the database's files to be rewritten. */
    private void purge(String skill) {
      if (model.existing.contains(skill)) {
        owner.update(ids.get(skill), "description", "Step " + steps.size());
        steps.add("purge " + skill);
        assertThat(
                owner
                    .submit(
                        ids.get(AccessModel.vaultOf(skill)),
                        object("type", "SkillPurged", "skillId", ids.get(skill)))
                    .path("changed")
                    .asBoolean())
            .isTrue();
        model.purge(skill);
      }
    }

    private void disableAndEnable(String user) {
      Person old = people.get(user);
      Stream.of(true, false)
          .forEach(
              disabled ->
                  succeeds(
                      "disabled " + user + " " + disabled,
                      true,
                      backend
                          .admin()
                          .rest("PATCH", "/users/" + old.id(), object("disabled", disabled))));
      people.put(
          user,
          new Person(
              old.id(),
              old.name(),
              old.http()
                  .as(
                      backend
                          .admin()
                          .rest("POST", "/tokens", object("user", old.id()))
                          .ok()
                          .path("token")
                          .asText())));
      model.disable(user);
    }

    private void takeOut(String skill) {
      model.links.stream()
          .filter(link -> model.served(link).contains(skill))
          .findFirst()
          .ifPresent(
              link -> {
                succeeds(
                    "take out " + skill,
                    true,
                    owner
                        .http()
                        .rest("DELETE", "/shares/" + link.id + "?skill=" + ids.get(skill), null));
                model.leave(link, skill);
              });
    }

    private void checkLinks() {
      for (AccessModel.Link link : model.links) {
        Http.Answer index =
            owner
                .http()
                .as(null)
                .send("GET", link.path + "/.well-known/agent-skills/index.json", null);
        assertThat(index.status()).as("%s", steps).isEqualTo(link.ended ? 404 : 200);
        assertThat(
                Person.texts(index.json().path("skills"), "/name").stream()
                    .filter(AccessModel.SKILLS::contains))
            .as("%s", steps)
            .containsExactlyInAnyOrderElementsOf(model.served(link));
      }
      for (String vault : List.of("home", "other")) {
        assertThat(
                Person.texts(
                    owner.http().get("/shares?vault=" + ids.get(vault)).path("items"), "/id"))
            .as("the links of %s after %s", vault, steps)
            .containsExactlyInAnyOrderElementsOf(
                model.links.stream()
                    .filter(
                        link ->
                            vault.equals("home") ? !link.ended : model.served(link).contains("lib"))
                    .map(link -> link.id)
                    .toList());
      }
    }

    private void checkInvitations() {
      assertThat(
              GUESTS.stream()
                  .flatMap(
                      guest ->
                          Person.texts(
                              people.get(guest).http().get("/invitations").path("items"), "/id")
                              .stream()))
          .as("%s", steps)
          .containsExactlyInAnyOrderElementsOf(
              model.invitations.values().stream().map(AccessModel.Invitation::id).toList());
    }
  }
}

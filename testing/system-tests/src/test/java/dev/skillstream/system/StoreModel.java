package dev.skillstream.system;

import static dev.skillstream.testbed.Http.object;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.testbed.Http;
import dev.skillstream.testbed.Person;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sends random writes to a server, and keeps in memory what it should then hold. */
final class StoreModel {
  private static final List<String> SLUGS = List.of("ship", "plan", "test");

  private final Random random;
  private final List<String> vaults;
  private final List<Skill> skills = new ArrayList<>();
  private final Set<String> erased = new HashSet<>();
  private int keys;

  /** A null hash is a version without the file; a null text is a deletion. */
  private record Version(String description, String text, List<String> mentions, String hash) {}

  private static final class Skill {
    String id;
    String vault;
    String slug;
    final List<Version> versions = new ArrayList<>();
    final Set<String> stored = new HashSet<>();

    Version last() {
      return versions.get(versions.size() - 1);
    }

    boolean isLive() {
      return last().text != null;
    }

    void add(Version version) {
      versions.add(version);
      stored.add(version.text);
      stored.add(version.hash);
    }
  }

  StoreModel(long seed, List<String> vaults) {
    random = new Random(seed);
    this.vaults = vaults;
  }

  /** Keys start again at each call, as they may once a store has been restored. */
  void write(Http http, int count) {
    keys = 0;
    for (int i = 0; i < count; i++) {
      Skill skill = skills.isEmpty() ? null : pick(skills);
      int dice = skill == null ? 0 : random.nextInt(10);
      if (dice < 3) {
        create(http, pick(vaults), pick(SLUGS));
      } else if (dice == 3) {
        purge(http, skill);
      } else if (!skill.isLive()) {
        restore(http, skill);
      } else if (dice == 4) {
        delete(http, skill);
      } else {
        update(http, skill);
      }
    }
  }

  /** Every version's bytes, and the links. */
  void verify(Http http) {
    for (Skill skill : skills) {
      for (int number = 1; number <= skill.versions.size(); number++) {
        Version version = skill.versions.get(number - 1);
        Http.Answer answer =
            http.rest("GET", "/skills/" + skill.id + "?content=false&version=" + number, null);
        assertThat(answer.status())
            .as(answer.text())
            .isEqualTo(
                version.text == null ? 404 : skill.stored.contains(version.text) ? 200 : 410);
        if (answer.status() == 200) {
          assertThat(answer.json().path("originalMarkdown").asText()).isEqualTo(version.text);
          assertThat(answer.json().path("description").asText())
              .isEqualTo(erased.contains(version.description) ? "(purged)" : version.description);
          if (version.hash != null && skill.stored.contains(version.hash)) {
            assertThat(hashOf(http, skill, number)).isEqualTo(version.hash);
          }
        }
      }
      if (skill.isLive()) {
        assertThat(
                Person.texts(
                    http.get("/skills/" + skill.id + "/links").path("items"), "/target/id"))
            .containsExactlyInAnyOrderElementsOf(
                skill.last().mentions.stream()
                    .filter(
                        id ->
                            skills.stream()
                                .anyMatch(other -> other.id.equals(id) && other.isLive()))
                    .toList());
      }
    }
  }

  Set<String> erasedDescriptions() {
    return erased;
  }

  List<String> storedHashes() {
    return skills.stream()
        .flatMap(
            skill ->
                skill.versions.stream()
                    .map(Version::hash)
                    .filter(hash -> hash != null && skill.stored.contains(hash)))
        .distinct()
        .toList();
  }

  private void create(Http http, String vault, String slug) {
    Version version = next(vault, null);
    Http.Answer answer =
        keyed(
            http,
            "POST",
            "/skills",
            fieldsOf(version).put("slug", slug).put("name", slug).put("vaultId", vault));
    assertThat(answer.status()).as(answer.text()).isEqualTo(isTaken(vault, slug) ? 409 : 201);
    if (answer.status() == 201) {
      Skill skill = new Skill();
      skill.id = answer.json().path("id").asText();
      skill.vault = vault;
      skill.slug = slug;
      skill.add(version);
      skills.add(skill);
    }
  }

  private void update(Http http, Skill skill) {
    byte[] file =
        new byte
            [random.nextInt(3) == 0
                ? Limits.CHUNK_SIZE * (1 + random.nextInt(20)) + random.nextInt(2)
                : 0];
    random.nextBytes(file);
    Version version = next(skill.vault, file.length == 0 ? skill.last().hash : Contents.hash(file));
    ObjectNode body = fieldsOf(version);
    if (file.length > 0) {
      JsonNode old = http.get("/skills/" + skill.id + "?content=false").at("/resources/0/id");
      body.putArray("resources")
          .add(
              object(
                  old.isMissingNode() ? "path" : "id", old.asText("a.bin"), "contentBase64", file));
    }
    keyed(http, "PATCH", "/skills/" + skill.id, body).ok();
    skill.add(version);
  }

  /** The retry comes after a namesake may have been made. */
  private void delete(Http http, Skill skill) {
    String path = "/skills/" + skill.slug + "?vault=" + skill.vault;
    String key = Person.unique("delete");
    http.rest("DELETE", path, null, "Idempotency-Key", key).ok();
    skill.add(new Version(skill.last().description, null, List.of(), null));
    if (random.nextBoolean()) {
      create(http, skill.vault, skill.slug);
    }
    http.rest("DELETE", path, null, "Idempotency-Key", key).ok();
  }

  private void restore(Http http, Skill skill) {
    Version old = skill.versions.get(skill.versions.size() - 2);
    Http.Answer answer = keyed(http, "POST", "/skills/" + skill.id + "/restore", object());
    assertThat(answer.status())
        .as(answer.text())
        .isEqualTo(
            !skill.stored.contains(old.text) ? 410 : isTaken(skill.vault, skill.slug) ? 409 : 200);
    if (answer.status() == 200) {
      skill.add(old);
    }
  }

  private void purge(Http http, Skill skill) {
    boolean alone = skills.stream().filter(other -> other.slug.equals(skill.slug)).count() == 1;
    assertThat(http.rest("POST", "/skills/" + skill.slug + "/purge", null).status())
        .isEqualTo(alone ? 200 : 409);
    keyed(http, "POST", "/skills/" + skill.id + "/purge", null).ok();
    skill.stored.retainAll(Arrays.asList(skill.last().text, skill.last().hash));
    skill.versions.stream()
        .map(Version::description)
        .filter(description -> !skill.isLive() || !description.equals(skill.last().description))
        .forEach(erased::add);
  }

  private Version next(String vault, String hash) {
    List<Skill> targets =
        skills.stream().filter(skill -> skill.vault.equals(vault) && skill.isLive()).toList();
    List<String> mentions =
        Stream.generate(() -> pick(targets).id)
            .limit(targets.isEmpty() ? 0 : random.nextInt(4))
            .toList();
    return new Version(
        "about-" + random.nextLong(),
        random.nextLong() + mentions.stream().map(Person::mention).collect(Collectors.joining(" ")),
        mentions,
        hash);
  }

  private static ObjectNode fieldsOf(Version version) {
    return object("description", version.description, "skillMarkdown", version.text);
  }

  private boolean isTaken(String vault, String slug) {
    return skills.stream()
        .anyMatch(skill -> skill.isLive() && skill.vault.equals(vault) && skill.slug.equals(slug));
  }

  private Http.Answer keyed(Http http, String method, String path, Object body) {
    return http.rest(method, path, body, "Idempotency-Key", "key-" + keys++);
  }

  private static String hashOf(Http http, Skill skill, int version) {
    try (InputStream body =
        http.open("/api/v1/skills/" + skill.id + "/resources/a.bin?version=" + version).body()) {
      return Contents.hash(body.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}

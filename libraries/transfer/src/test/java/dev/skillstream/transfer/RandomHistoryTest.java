package dev.skillstream.transfer;

import static dev.skillstream.testbed.GitRepo.skill;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.message.SkillView;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.GitRepo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random histories, imported every few commits. Each folder has a number of its own as its
 * description, which says what skill it became. {@code -Dhistories=N} runs the first N seeds.
 */
class RandomHistoryTest {
  private static final List<String> HOMES = List.of("", "group/", "web/skills/", "data/skills/");

  private final PersonalVault vault = new PersonalVault();
  private final List<Folder> folders = new ArrayList<>();
  private final List<String> story = new ArrayList<>();

  /** The folders that have changed since the last import, in git or in the store. */
  private final Set<Folder> touched = new HashSet<>();

  private final Set<String> touchedPlaces = new HashSet<>();
  private Map<String, SkillView.Listed> stored = Map.of();
  private int numbers;

  @TempDir Path work;
  private GitRepo repo;
  private Random random;

  /** A skill's folder, wherever it moves. */
  private final class Folder {
    final String mark = "Folder " + numbers++;
    String name = "skill-" + numbers;
    String place = anyOf(HOMES) + name;
    String topic = "topic " + numbers;
    String line = "";
    String notes = "NOTES";
    String linked = "";
    boolean valid = true;
    boolean symbolic;
    boolean edited;

    void write(Path skills) throws IOException {
      Path home =
          symbolic
              ? skills.resolveSibling("shared").resolve(mark + " " + line)
              : skills.resolve(place);
      String link =
          linked.isEmpty()
              ? ""
              : "\nSee [it](" + Path.of(place).relativize(Path.of(linked)) + "/SKILL.md).";
      String text = skill(name, topic, line + link).replace("About it", mark);
      Folders.write(
          home,
          "SKILL.md",
          valid ? text : text.substring("---\n".length()),
          notes,
          "Notes on " + topic + "\n");
      if (symbolic) {
        Path parent = Files.createDirectories(skills.resolve(place).getParent());
        Files.createSymbolicLink(skills.resolve(place), parent.relativize(home));
      }
    }
  }

  static IntStream seeds() {
    return IntStream.concat(
            IntStream.range(0, Integer.getInteger("histories", 4)), IntStream.of(111, 113))
        .distinct();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theImportReachesTheTipAndLeavesUntouchedFoldersAlone(int seed) throws IOException {
    random = new Random(new Random(seed).nextLong() * 31);
    repo = new GitRepo(work);
    IntStream.range(0, 3).forEach(n -> folders.add(new Folder()));
    commit();
    importAndCheck();
    for (int run = 0; run < 6; run++) {
      for (int commits = random.nextInt(4); commits > 0; commits--) {
        Set<Folder> chosen = new LinkedHashSet<>(List.of(anyOf(folders), anyOf(folders)));
        chosen.forEach(this::change);
        commit();
      }
      importAndCheck();
      editInTheStore(anyOf(folders));
    }
  }

  private void change(Folder folder) {
    int kind = random.nextInt(12);
    story.add(folder.mark + " at " + folder.place + ": change " + kind);
    if (kind > 2) {
      touched.add(folder);
      touchedPlaces.add(folder.place);
    }
    switch (kind) {
      case 0, 1, 2 -> add(folder, kind);
      case 3 -> folder.place = freePlace(anyOf(HOMES) + folder.name, folder.place);
      case 4 -> {
        folder.name = "skill-" + ++numbers;
        folder.place = random.nextBoolean() ? folder.place : anyOf(HOMES) + folder.name;
      }
      case 5 -> folder.notes = anyOf(List.of("NOTES", "NOTES.md", "notes.txt"));
      case 6 -> folder.valid = !folder.valid;
      case 7 -> folder.symbolic = !folder.symbolic;
      case 8 -> folder.linked = anyOf(folders).place;
      case 9 -> folders.removeIf(one -> one.equals(folder) && folders.size() > 2);
      default -> folder.line = "Line " + ++numbers;
    }
    touchedPlaces.add(kind > 2 ? folder.place : "");
  }

  /** A new skill, an unrelated namesake, or a copy that still has its original's name. */
  private void add(Folder original, int kind) {
    Folder added = new Folder();
    if (kind > 0) {
      added.name = original.name;
      added.place =
          random.nextBoolean() ? added.place : freePlace(anyOf(HOMES) + original.name, added.place);
    }
    if (kind > 1) {
      added.topic = original.topic;
      added.line = original.line;
    }
    story.add(added.mark + " comes at " + added.place + " as " + added.name);
    folders.add(added);
    touchedPlaces.add(added.place);
  }

  private String freePlace(String wanted, String otherwise) {
    return touchedPlaces.contains(wanted)
            || folders.stream().anyMatch(one -> one.place.equals(wanted))
        ? otherwise
        : wanted;
  }

  private void editInTheStore(Folder folder) {
    SkillView.Listed skill = stored.get(folder.mark);
    if (skill != null && random.nextInt(3) == 0) {
      story.add(folder.mark + " is edited in the store");
      vault.edit(skill.item().slug(), text -> text + "From the store.\n");
      folder.edited = true;
      touched.add(folder);
    }
  }

  private void commit() throws IOException {
    FileUtils.deleteDirectory(work.resolve("skills").toFile());
    FileUtils.deleteDirectory(work.resolve("shared").toFile());
    for (Folder folder : folders) {
      folder.write(work.resolve("skills"));
    }
    story.add(
        "commit "
            + folders.stream()
                .map(one -> one.mark + "=" + one.place + ":" + one.name + (one.valid ? "" : "!"))
                .toList());
    repo.commit("Change");
  }

  private void importAndCheck() throws IOException {
    story.add("import");
    GitSummary.Result result = vault.follow(work.resolve("skills"), null);
    String why = String.join("\n", story) + "\n" + vault.notes.text();
    assertThat(result.commit()).as(why).isEqualTo(repo.commits.get(repo.commits.size() - 1));
    Map<String, SkillView.Listed> now =
        vault.list().stream()
            .collect(
                Collectors.toMap(
                    skill -> skill.item().description(), skill -> skill, (one, other) -> one));
    for (Folder folder : folders) {
      SkillView.Listed before = stored.get(folder.mark);
      SkillView.Listed after = now.get(folder.mark);
      String about = folder.mark + " in\n" + why;
      if (before != null) {
        assertThat(after == null ? null : after.item().id())
            .as(about)
            .isEqualTo(before.item().id());
      }
      if (before != null && after != null && !touched.contains(folder) && !leadsToAChange(folder)) {
        assertThat(after.version()).as(about).isEqualTo(before.version());
      }
      if (after != null && folder.edited) {
        assertThat(vault.textOf(after.item().slug())).as(about).contains("From the store.");
        assertThat(result.held()).as(about).anyMatch(held -> held.id().equals(after.item().id()));
      } else if (folder.valid && hasItsNameToItself(folder, now)) {
        assertThat(after == null ? null : vault.textOf(after.item().slug()))
            .as(about)
            .contains(folder.topic, folder.line);
      }
    }
    stored = now;
    touched.clear();
    touchedPlaces.clear();
  }

  /**
   * A link becomes text or a mention with its target, which may also get a slug without changing.
   */
  private boolean leadsToAChange(Folder folder) {
    return !folder.linked.isEmpty()
        && (touchedPlaces.contains(folder.linked)
            || folders.stream()
                .anyMatch(one -> one.place.equals(folder.linked) && !isSettled(one)));
  }

  private boolean isSettled(Folder folder) {
    return stored.containsKey(folder.mark)
        && requireNonNull(stored.get(folder.mark)).item().name().equals(folder.name);
  }

  private boolean hasItsNameToItself(Folder folder, Map<String, SkillView.Listed> now) {
    return folders.stream().filter(one -> one.name.equals(folder.name)).count() == 1
        && now.values().stream()
            .noneMatch(
                skill ->
                    skill.item().name().equals(folder.name)
                        && !skill.item().description().equals(folder.mark));
  }

  private <T> T anyOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}

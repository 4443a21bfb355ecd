package dev.skillstream.topologies;

import dev.skillstream.command.Command;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ResourceDeleted;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SkillPurged;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.query.Tables;
import dev.skillstream.testbed.Person;
import dev.skillstream.wire.Ids;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** Makes plausible commands at random, valid and not, from what the tables hold. */
public final class RandomCommands {
  public static final String OWNER = Ids.derive("owner");
  public static final List<String> VAULTS = List.of(Ids.derive("one"), Ids.derive("two"));

  private final Random random;
  private final List<Skill> deleted = new ArrayList<>();
  private List<Skill> skills = List.of();
  private List<Resource> files = List.of();

  private final boolean naming;

  public RandomCommands(long seed) {
    this(seed, false);
  }

  /**
   * With {@code naming}, texts also name skills, and skills are renamed, purged, moved between
   * plugins and share names.
   */
  public RandomCommands(long seed, boolean naming) {
    random = new Random(seed);
    this.naming = naming;
  }

  public Command next(Tables tables, int number) {
    String vault = pick(VAULTS);
    skills =
        tables
            .skills()
            .page(Set.of(vault), SkillQueries.After.START, 1_000, skill -> true)
            .skills();
    files = tables.skills().resourcesOf(skills.stream().map(Skill::id).toList());
    List<Object> changes = new ArrayList<>();
    List<Skill> foreign =
        tables
            .skills()
            .page(VAULTS, SkillQueries.After.START, 1_000, skill -> !skill.vaultId().equals(vault))
            .skills();
    if (random.nextInt(12) == 0 && !skills.isEmpty() && !foreign.isEmpty()) {
      changes.add(
          new ManualLinkAdded(
              pick(foreign).id(), pick(skills).id(), "related", null, foreign.get(0).vaultId()));
    } else {
      IntStream.rangeClosed(0, random.nextInt(3)).forEach(n -> changes.add(change(vault)));
    }
    return new Command(
        "c" + number, vault, OWNER, changes, false, random.nextInt(5) == 0, null, null);
  }

  @SuppressWarnings("NullAway") // The throw of the dice says which of skill and file there is.
  private Object change(String vault) {
    if (naming && skills.size() > 3 && random.nextInt(4) == 0) {
      String id = pick(skills).id();
      return switch (random.nextInt(8)) {
        case 0 -> new SkillPurged(id);
        case 5, 6, 7 ->
            SkillUpdated.newBuilder()
                .setSkillId(id)
                .setName(name())
                .setMetadata(
                    "{\"skillstream\":{\"plugin\":\""
                        + pick(List.of("", "web", "data", "ops"))
                        + "\"}}")
                .build();
        case 1 -> SkillUpdated.newBuilder().setSkillId(id).setName(name()).build();
        case 2 ->
            SkillUpdated.newBuilder()
                .setSkillId(id)
                .setDescription("Then use the `" + name() + "` skill")
                .build();
        default -> SkillUpdated.newBuilder().setSkillId(id).setSlug(name()).build();
      };
    }
    int dice = skills.size() < 3 ? 0 : random.nextInt(files.isEmpty() ? 9 : 12);
    Skill skill = dice == 0 ? null : pick(skills);
    Resource file = dice < 9 ? null : pick(files);
    return switch (dice) {
      case 0, 1 ->
          SkillCreated.newBuilder()
              .setSlug("s" + random.nextInt(40))
              .setName("n")
              .setDescription("d")
              .setMarkdown(text())
              .setRestoreId(
                  dice == 0
                      ? null
                      : deleted.stream()
                          .filter(gone -> gone.vaultId().equals(vault))
                          .map(Skill::id)
                          .reduce((first, last) -> last)
                          .orElse(null))
              .build();
      case 2, 3, 4 ->
          SkillUpdated.newBuilder()
              .setSkillId(skill.id())
              .setMarkdown(text())
              .setName(dice == 2 ? "n" + random.nextInt(9) : null)
              .build();
      case 5, 6 ->
          new ResourceUpserted(skill.id(), null, path(), null, text(), null, UpsertMode.UPSERT);
      case 7 -> new ManualLinkAdded(skill.id(), pick(skills).id(), "related", "note", null);
      case 8 -> {
        deleted.add(skill);
        yield new SkillDeleted(skill.id(), null);
      }
      case 9 -> new ResourceDeleted(file.skillId(), file.id());
      default ->
          new ResourceUpserted(
              file.skillId(),
              file.id(),
              path(),
              null,
              dice == 10 ? null : text(),
              null,
              UpsertMode.UPSERT);
    };
  }

  private String name() {
    return "s" + random.nextInt(random.nextBoolean() ? 6 : 40);
  }

  private String path() {
    return pick(List.of("a.md", "b.md", "c.txt", "d.sh"));
  }

  private String text() {
    StringBuilder text = new StringBuilder("text");
    for (int i = random.nextInt(5); i > 0 && !skills.isEmpty(); i--) {
      String skill = pick(skills).id();
      text.append(' ')
          .append(
              switch (random.nextInt(14)) {
                case 0 -> "`" + Person.mention(skill) + "`";
                case 1 -> "\\" + Person.mention(skill);
                case 2 -> "@[label](" + skill + ")";
                case 3 -> "[[resource:new:" + path() + "]]";
                case 4 -> deleted.isEmpty() ? "" : Person.mention(pick(deleted).id());
                case 5, 6, 7 -> files.isEmpty() ? "" : "[[resource:" + pick(files).id() + "]]";
                default -> Person.mention(skill);
              });
    }
    for (int i = naming ? random.nextInt(5) : 0; i > 0; i--) {
      text.append(
          pick(
              List.of(
                  "\nUse the `" + name() + "` skill.",
                  "\nUse the `"
                      + pick(List.of("web", "data", "ops", "other"))
                      + ":"
                      + name()
                      + "` skill.",
                  "\nThen -> web:" + name(),
                  "\nRun /" + pick(List.of("web", "ops")) + ":" + name(),
                  "\nRun ../" + name() + "/go.sh",
                  "\nRead `" + path() + "`.",
                  "\n")));
    }
    return text.toString();
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}

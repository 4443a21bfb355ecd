package dev.skillstream.skill;

import dev.skillstream.metering.UsageFigures;
import dev.skillstream.query.Outline;
import dev.skillstream.read.Reading;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The orders in which a vault's skills can be listed for people. The first is the usual one. */
public enum SkillOrder {
  NEWEST("Newest first", (reading, vaultId) -> Comparator.comparing(Outline::createdAt).reversed()),
  CHANGED(
      "Last changed", (reading, vaultId) -> Comparator.comparing(Outline::updatedAt).reversed()),
  NAME(
      "Name",
      (reading, vaultId) -> Comparator.comparing(Outline::name, String.CASE_INSENSITIVE_ORDER)),
  USE(
      "Most used",
      (reading, vaultId) -> {
        Map<String, Long> uses = new UsageFigures(reading).usesIn(vaultId);
        return Comparator.comparing(skill -> -uses.getOrDefault(skill.id(), 0L));
      });

  private static final int BATCH = 500;

  public final String label;

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
  private final BiFunction<Reading, String, Comparator<Outline>> comparator;

  SkillOrder(String label, BiFunction<Reading, String, Comparator<Outline>> comparator) {
    this.label = label;
    this.comparator = comparator;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The usual one for a word that names none. */
  public static SkillOrder of(String word) {
    return Stream.of(values()).filter(order -> order.word().equals(word)).findAny().orElse(NEWEST);
  }

  /** The ids of the skills whose name, slug and description have each word of {@code filter}. */
  public List<String> ids(Reading reading, String vault, String filter) {
    String vaultId = reading.caller().vault(vault).id();
    List<Outline> all = new ArrayList<>(reading.tables().skills().outlinesIn(List.of(vaultId)));
    all.sort(comparator.apply(reading, vaultId).thenComparing(Outline::slug));
    List<String> words = List.of(filter.strip().toLowerCase(Locale.ROOT).split("\\s+"));
    List<String> ids = new ArrayList<>();
    for (int from = 0; from < all.size(); from += BATCH) {
      List<Outline> some = all.subList(from, Math.min(all.size(), from + BATCH));
      Map<String, String> descriptions = filter.isBlank() ? Map.of() : reading.descriptions(some);
      for (Outline skill : some) {
        String text =
            String.join(" ", skill.name(), skill.slug(), descriptions.getOrDefault(skill.id(), ""))
                .toLowerCase(Locale.ROOT);
        if (words.stream().allMatch(text::contains)) {
          ids.add(skill.id());
        }
      }
    }
    return ids;
  }
}

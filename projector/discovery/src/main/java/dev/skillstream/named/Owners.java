package dev.skillstream.named;

import dev.skillstream.index.SkillTexts;
import dev.skillstream.naming.Meaning;
import dev.skillstream.naming.NameTable;
import dev.skillstream.naming.Scopes;
import dev.skillstream.query.Moment;
import dev.skillstream.query.Skill;
import dev.skillstream.query.Tables;
import dev.skillstream.query.UseQueries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who had which name in a vault, at the moment of some tables. Names are looked up one by one:
 * whoever had a name then either has it now, or has changed since.
 */
final class Owners implements Scopes<Skill> {
  private final Tables tables;
  private final String vaultId;
  private final Map<String, NameTable<Skill>> byName = new HashMap<>();
  private final Map<String, Boolean> plugins = new HashMap<>();
  private final @Nullable String without;
  private @Nullable Changed changed;
  private @Nullable List<UseQueries.Use> uses;

  /** The skills that have changed since the moment, as they were at it. */
  private record Changed(Map<String, Set<String>> idsByName, Set<String> plugins) {}

  /** As if the skill {@code without} were not there. */
  Owners(Tables tables, String vaultId, @Nullable String without) {
    this.without = without;
    this.tables = tables;
    this.vaultId = vaultId;
  }

  @Override
  public Meaning<Skill> in(String plugin, String key) {
    return byName.computeIfAbsent(key, this::load).in(plugin, key);
  }

  @Override
  public Meaning<Skill> anywhere(String key) {
    return byName.computeIfAbsent(key, this::load).anywhere(key);
  }

  @Override
  public boolean hasPlugin(String plugin) {
    return plugins.computeIfAbsent(
        plugin,
        same ->
            uses().stream().anyMatch(use -> use.usedSlug().equals(plugin))
                || changed().plugins.contains(plugin)
                || tables
                    .skills()
                    .byIds(
                        tables
                            .sql()
                            .list(
                                String.class,
                                "SELECT skill_id FROM skill_name WHERE vault_id = ? AND plugin = ?"
                                    + " AND plugin <> '' AND is_slug = 1",
                                vaultId,
                                plugin))
                    .stream()
                    .anyMatch(
                        skill -> isThere(skill) && SkillTexts.pluginOf(skill).equals(plugin)));
  }

  @Override
  public @Nullable Skill inUsedVaults(String key, @Nullable String vault) {
    return uses().stream()
        .filter(use -> vault == null || use.usedSlug().equals(vault))
        .flatMap(use -> tables.skills().bySlug(Set.of(use.usedVaultId()), key).stream())
        .filter(this::isThere)
        .findFirst()
        .orElse(null);
  }

  List<UseQueries.Use> uses() {
    if (uses == null) {
      uses = tables.uses().of(vaultId);
    }
    return uses;
  }

  private boolean isThere(Skill skill) {
    return !skill.id().equals(without);
  }

  private NameTable<Skill> load(String key) {
    Set<String> ids =
        new HashSet<>(
            tables
                .sql()
                .list(
                    String.class,
                    "SELECT skill_id FROM skill_name WHERE name = ? AND vault_id = ?",
                    key,
                    vaultId));
    ids.addAll(changed().idsByName.getOrDefault(key, Set.of()));
    List<Skill> owners = new ArrayList<>(tables.skills().bySlug(Set.of(vaultId), key));
    owners.forEach(skill -> ids.remove(skill.id()));
    owners.addAll(ids.isEmpty() ? List.of() : tables.skills().byIds(ids));
    owners.removeIf(skill -> !isThere(skill));
    NameTable<Skill> names = new NameTable<>();
    owners.forEach(
        skill ->
            names.add(
                skill, SkillTexts.pluginOf(skill), skill.slug(), SkillTexts.aliasesOf(skill)));
    return names;
  }

  private Changed changed() {
    if (changed == null) {
      changed = new Changed(new HashMap<>(), new HashSet<>());
      for (Skill skill : changedSince(tables.moment())) {
        changed.plugins.add(SkillTexts.pluginOf(skill));
        for (String alias : SkillTexts.aliasesOf(skill)) {
          changed.idsByName.computeIfAbsent(alias, same -> new HashSet<>()).add(skill.id());
        }
      }
    }
    return changed;
  }

  private List<Skill> changedSince(@Nullable Moment moment) {
    return moment == null
        ? List.of()
        : tables
            .skills()
            .byIds(
                tables
                    .sql()
                    .list(
                        String.class,
                        "SELECT DISTINCT skill_id FROM skill_version WHERE vault_id = ? AND"
                            + " sequence > ? AND version > 1",
                        vaultId,
                        tables.history().sequenceBefore(vaultId, moment.time())));
  }
}

package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;

import dev.skillstream.finding.Finding;
import dev.skillstream.frontmatter.SkillNames;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Name;
import dev.skillstream.message.Item;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.naming.Scopes;
import dev.skillstream.wire.Constraints;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives each folder its slug in the vault. A skill keeps the one that it has for as long as its
 * name stays. A newcomer whose name is taken outside its plugin gets its plugin's name before it,
 * and any other newcomer whose slug is taken must wait.
 */
final class Slugs {
  /** Of newcomers that want one slug, the one whose folder is named after it comes first. */
  static final Comparator<Source> PRECEDENCE =
      Comparator.comparing((Source source) -> source.stored() == null)
          .thenComparing(source -> !Name.keyOf(source.folder.folderName()).equals(source.ownSlug))
          .thenComparing(Source::path);

  /** What has each slug, in words. */
  private final Map<String, String> holders = new HashMap<>();

  /** The folders that have a slug, by their own slugs and their plugins. */
  private final Map<String, Map<String, Source>> namesakes = new HashMap<>();

  private final List<Source> asking = new ArrayList<>();

  private Slugs(Collection<Source> sources, Set<String> others) {
    others.forEach(slug -> holders.put(slug, "another skill of the vault"));
    for (Source source : sources) {
      SkillDigest stored = source.stored();
      Tracked skill = source.skill;
      if (source.follows() && source.behind && (stored == null || !fits(stored.item(), source))) {
        asking.add(source);
      } else if (skill != null && (stored != null || skill.edited)) {
        source.setSlug(stored == null ? skill.slug : stored.slug());
        holders.put(source.slug, source.name);
        // A skill that was renamed in the store may yet be given its old slug back.
        if (skill.edited) {
          holders.putIfAbsent(skill.slug, source.name);
        }
        if (source.follows() || source.slug.endsWith(source.ownSlug)) {
          namesakesOf(source).putIfAbsent(source.folder.plugin(), source);
        }
      }
    }
    asking.sort(PRECEDENCE);
  }

  /** {@code others} are the slugs of the skills that stay in the vault without a folder. */
  static void assign(Collection<Source> sources, Set<String> others) {
    sources.forEach(source -> source.rival = null);
    // A skill that cannot be renamed keeps its old slug, which another may have been given.
    boolean settled = false;
    while (!settled) {
      settled = new Slugs(sources, others).giveOut();
    }
  }

  private boolean giveOut() {
    Map<String, Set<String>> plugins = new HashMap<>();
    for (Source source : asking) {
      plugins
          .computeIfAbsent(source.ownSlug, same -> new HashSet<>(namesakesOf(source).keySet()))
          .add(source.folder.plugin());
    }
    for (Source source : asking) {
      Source twin = namesakesOf(source).get(source.folder.plugin());
      String slug = wantedBy(source, requireNonNull(plugins.get(source.ownSlug)).size() > 1);
      source.setSlug(twin == null ? slug : twin.slug);
      source.rival = twin == null ? holders.putIfAbsent(slug, source.name) : twin.name;
      if (source.rival == null) {
        namesakesOf(source).put(source.folder.plugin(), source);
      } else if (source.stored() != null) {
        return false;
      }
    }
    return true;
  }

  private String wantedBy(Source source, boolean hasNamesake) {
    Item before = source.skill == null ? null : source.skill.item();
    if (before != null && fits(before, source) && !holders.containsKey(before.slug())) {
      return before.slug();
    }
    return hasNamesake || holders.containsKey(source.ownSlug)
        ? prefixed(source.folder.plugin(), source.ownSlug)
        : source.ownSlug;
  }

  private Map<String, Source> namesakesOf(Source source) {
    return namesakes.computeIfAbsent(source.ownSlug, same -> new HashMap<>());
  }

  /** Whether a skill's slug is the folder's own, or that with some plugin's name before it. */
  static boolean fits(Item skill, Source source) {
    return skill.slug().equals(source.ownSlug)
        || (ownSlugOf(skill).equals(source.ownSlug)
            && (skill.slug().endsWith("-" + source.ownSlug)
                || skill.slug().equals(prefixed(source.folder.plugin(), source.ownSlug))));
  }

  /** The slug that a stored skill's frontmatter gives. */
  static String ownSlugOf(Item skill) {
    String given = SkillNames.plain(Json.parse(skill.frontmatter()).path("slug").asText());
    return given.isEmpty() ? SkillNames.of(skill.name()) : given;
  }

  /** The slug itself for a skill of no plugin. */
  static String prefixed(String plugin, String slug) {
    if (plugin.equals(Scopes.NO_PLUGIN)) {
      return slug;
    }
    String whole = plugin + "-" + slug;
    return whole.length() > Constraints.SLUG_LENGTH
        ? SkillNames.hashed(SkillNames.plain(whole), whole)
        : SkillNames.of(whole);
  }

  /** Says why a folder is about to get a slug that is not its own; null if it is not. */
  static @Nullable Finding noteOn(Source source) {
    return source.slug.equals(source.ownSlug)
            || (source.skill != null && source.skill.slug.equals(source.slug))
        ? null
        : Finding.note(
                "plugin-namesake",
                "a skill outside its plugin has the same name, so its slug is " + source.slug,
                Drafts.MAIN_FILE,
                null,
                null)
            .under(source.name);
  }
}

package dev.skillstream.read;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Caller;
import dev.skillstream.message.Failure;
import dev.skillstream.query.HistoryQueries.Version;
import dev.skillstream.query.Moment;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.Outline;
import dev.skillstream.query.PurgeQueries;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.query.Tables;
import dev.skillstream.wire.Ids;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One snapshot of the tables, as far as one caller may see it. {@link #tables} and {@link #content}
 * check no access, so only the catalog calls them.
 */
public record Reading(Tables tables, Caller caller, ContentBudget budget) {

  private static final int CANDIDATES = 20;

  public Reading at(@Nullable Moment moment) {
    return new Reading(tables.at(moment), caller, budget);
  }

  public Reading atTime(@Nullable Instant time) {
    return time == null ? this : at(Moment.at(time));
  }

  /** A visible skill by id, or by slug in one vault or in all. */
  public Skill skill(String reference, @Nullable String vault) {
    Skill skill = find(reference, vault);
    if (skill == null) {
      throw missing(reference, vault);
    }
    return skill;
  }

  /** The last version of a skill, even a deleted one. Of namesakes, the one that exists now. */
  public Version lastVersion(String reference, @Nullable String vault) {
    Skill live = Ids.isUuid(reference) ? null : find(reference, vault);
    Version version =
        live != null
            ? tables.history().latest(live.id())
            : Ids.isUuid(reference)
                ? tables.history().latest(Ids.normal(reference))
                : tables.history().deleted(caller.scope(vault), slugOf(reference), 1).stream()
                    .findFirst()
                    .orElse(null);
    if (version == null || !caller.canRead(version.vaultId())) {
      throw missing(reference, vault);
    }
    return version;
  }

  /**
   * For what may mean a deleted skill as well as a live one: a slug that fits several is refused.
   */
  public Version onlyLastVersion(String reference, @Nullable String vault) {
    if (!Ids.isUuid(reference)) {
      List<Version> fitting = new ArrayList<>();
      bySlug(vault, slugOf(reference))
          .forEach(skill -> fitting.add(requireNonNull(tables.history().latest(skill.id()))));
      fitting.addAll(tables.history().deleted(caller.scope(vault), slugOf(reference), CANDIDATES));
      if (fitting.stream().anyMatch(version -> caller.vault(version.vaultId()).enabled())) {
        fitting.removeIf(version -> !caller.vault(version.vaultId()).enabled());
      }
      if (fitting.size() == 1) {
        return fitting.get(0);
      } else if (fitting.size() > 1) {
        throw new Failure(
            Failure.Kind.CONFLICT,
            "\""
                + slugOf(reference)
                + "\" fits several skills, live or deleted; give the id of one:"
                + fitting.stream()
                    .map(
                        version ->
                            "\n- "
                                + version.skillId()
                                + " "
                                + caller.vault(version.vaultId()).slug()
                                + "/"
                                + version.slug()
                                + (version.isDeletion() ? ", deleted " : ", live, changed ")
                                + version.time())
                    .collect(Collectors.joining()));
      }
    }
    return lastVersion(reference, vault);
  }

  /** A vault that the caller has not enabled counts only where no other has the slug. */
  public List<Skill> bySlug(@Nullable String vault, String slug) {
    List<Skill> all = tables.skills().bySlug(caller.scope(vault), slug);
    List<Skill> enabled =
        all.stream().filter(skill -> caller.vault(skill.vaultId()).enabled()).toList();
    return enabled.isEmpty() ? all : enabled;
  }

  private static String slugOf(String reference) {
    return reference.strip().toLowerCase(Locale.ROOT);
  }

  /** Stored bytes of a skill that the caller has been found to see. */
  public byte[] content(String skillId, String hash) {
    byte[] bytes = tables.skills().content(skillId, hash);
    if (bytes == null) {
      throw new Failure(Failure.Kind.PURGED, "The content of this version has been purged");
    }

    return bytes;
  }

  /** Null if there is no such skill, or the caller may not see it. */
  public @Nullable Skill visible(String id) {
    Skill skill = tables.skills().byId(id);
    return skill != null && caller.canRead(skill.vaultId()) ? skill : null;
  }

  /** Every skill with this slug, also in the vaults that the caller has not enabled. */
  public List<Skill> namesakes(String slug) {
    return tables.skills().bySlug(caller.vaultIds(), slug);
  }

  public List<Resource> resources(Skill skill) {
    return tables.skills().resources(checked(skill));
  }

  /** As {@link #resources}, without loading their metadata. */
  public List<Resource> files(Skill skill) {
    return tables.skills().resourcesOf(List.of(checked(skill)));
  }

  public byte[] bytes(Skill skill, Resource resource) {
    return content(checked(skill), resource.contentHash());
  }

  /** The first bytes of some content; null if it is purged or the caller may not see its skill. */
  public byte @Nullable [] start(String skillId, String hash, int length) {
    String vaultId = tables.skills().vaultOf(skillId);
    return vaultId != null && caller.canRead(vaultId)
        ? tables.skills().start(skillId, hash, length)
        : null;
  }

  public Map<String, String> descriptions(List<Outline> skills) {
    return tables
        .skills()
        .descriptions(
            skills.stream()
                .filter(skill -> caller.canRead(skill.vaultId()))
                .map(Outline::id)
                .toList());
  }

  public String renderingChangedAt(Skill skill) {
    checked(skill);
    return tables.skills().renderingChangedAt(skill);
  }

  /** How many skills one vault has, or with null all of the caller's. */
  public long count(@Nullable String vault) {
    return tables.skills().count(caller.scope(vault));
  }

  /** The sequence number of a vault's last command. */
  public long sequenceOf(String vault) {
    return tables.history().sequenceOf(caller.vault(vault).id());
  }

  /** The moment just after one of a vault's commands. */
  public Moment momentOf(String vault, long sequence) {
    String vaultId = caller.vault(vault).id();
    return new Moment(
        requireNonNull(tables.history().command(vaultId, sequence)).time(), vaultId, sequence);
  }

  private String checked(Skill skill) {
    if (!caller.canRead(skill.vaultId())) {
      throw Failure.notFound("Skill");
    }
    return skill.id();
  }

  /** The visible ones among some skills and resources. */
  public Map<String, NamedNode> nodes(Collection<String> ids) {
    Map<String, NamedNode> nodes = tables.skills().nodes(ids);
    nodes.values().removeIf(node -> !caller.canRead(node.vaultId()));
    return nodes;
  }

  private @Nullable Skill find(String reference, @Nullable String vault) {
    String wanted = slugOf(reference);
    if (Ids.isUuid(wanted)) {
      Skill skill = tables.skills().byId(wanted);
      if (skill != null) {
        return caller.canRead(skill.vaultId()) ? skill : null;
      }
    }
    List<Skill> matches = bySlug(vault, wanted);
    if (matches.size() > 1) {
      String listed =
          matches.stream()
              .map(
                  skill ->
                      "\n- " + address(skill) + " (" + caller.vault(skill.vaultId()).name() + ")")
              .sorted()
              .collect(Collectors.joining());
      throw new Failure(
          Failure.Kind.CONFLICT,
          "ambiguous skill slug \""
              + wanted
              + "\"; provide <vault-slug>/<skill-slug>\nmatches:"
              + listed);
    }
    return matches.isEmpty() ? null : matches.get(0);
  }

  private Failure missing(String reference, @Nullable String vault) {
    Version last =
        tables.moment() != null
            ? null
            : Ids.isUuid(reference)
                ? tables.history().latest(Ids.normal(reference))
                : tables.history().lastOfFormerHolder(caller.scope(vault), slugOf(reference));
    if (last != null && caller.canRead(last.vaultId())) {
      return Failure.noSuchSkill(
          null,
          last.isDeletion()
              ? "it was deleted at "
                  + last.time()
                  + wayBack(last)
                  + Optional.ofNullable(new Deprecations(this).of(last))
                      .map(note -> ". It was " + note.words())
                      .orElse("")
              : "it was renamed to " + caller.vault(last.vaultId()).slug() + "/" + last.slug());
    }
    return Failure.noSuchSkill(
        Ids.isUuid(reference) || tables.moment() != null
            ? null
            : new Failure.Sought(reference, caller.scope(vault)),
        null);
  }

  private String address(Skill skill) {
    return caller.vault(skill.vaultId()).slug() + "/" + skill.slug();
  }

  private String wayBack(Version deletion) {
    if (new PurgeQueries(tables.sql()).isPurged(deletion.skillId(), deletion.version() - 1)) {
      return ", and has been purged";
    }
    return caller.vault(deletion.vaultId()).manages()
        ? "; `skillstream restore " + deletion.skillId() + "` brings it back"
        : "; a manager of " + caller.vault(deletion.vaultId()).slug() + " can bring it back";
  }
}

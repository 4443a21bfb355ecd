package dev.skillstream.skill;

import static dev.skillstream.skill.SkillChanges.created;
import static dev.skillstream.skill.SkillChanges.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.IdAliased;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ResourceDeleted;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.frontmatter.HeaderEditor;
import dev.skillstream.history.History;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.message.Failure;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.HistoryQueries.Version;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.query.StoredLink;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Duplicate, revert and restore. The topology holds no content, so each reads a version from the
 * tables and sends it through the ordinary write path.
 */
public record SkillCopies(Reads reads, Commands commands) {
  private static final int SLUG_STEM = 54;

  /** A copy under new ids. Without a slug, it gets the first free of x, x-copy, x-copy-2, ... */
  public Outcome duplicate(
      Intent intent,
      String skillId,
      @Nullable String vault,
      @Nullable String slug,
      @Nullable String name) {
    return run(
        intent,
        reading -> {
          Skill skill = reading.skill(skillId, null);
          boolean writable = reading.caller().vault(skill.vaultId()).manages();
          String vaultId =
              vault == null && writable
                  ? skill.vaultId()
                  : reading.caller().vaultIdForWriting(vault);
          SkillCreated created =
              created(
                  reading,
                  skill,
                  slug == null ? freeSlug(reading, vaultId, skill.slug(), new HashSet<>()) : slug,
                  null);

          if (name != null && !name.equals(skill.name())) {
            rename(created, name);
          }
          CommandBuilder command = intent.command(vaultId);
          Namesakes namesakes = new Namesakes(reading, skill, vaultId);
          link(
              reading,
              List.of(skill.id()),
              copy(reading, skill, created, namesakes::inText, command),
              command);
          return command;
        });
  }

  /**
   * Copies several skills into the caller's personal vault in one command, with the manual links
   * among them. Returns the new id of each skill and resource.
   *
   * @param source turns the caller's reading into one that sees the skills
   */
  public Map<String, String> copyAll(
      Intent intent, UnaryOperator<Reading> source, List<String> skillIds) {
    String vaultId = intent.caller().vaultIdForWriting(null);
    Map<String, Integer> positions = new HashMap<>();
    List<String> ids =
        run(
                intent,
                mine -> {
                  Reading theirs = source.apply(mine);
                  CommandBuilder command = intent.command(vaultId);
                  Set<String> slugs = new HashSet<>();
                  for (String id : skillIds) {
                    Skill skill = theirs.skill(id, null);
                    positions.putAll(
                        copy(
                            theirs,
                            skill,
                            created(
                                theirs, skill, freeSlug(mine, vaultId, skill.slug(), slugs), null),
                            (path, text) -> text,
                            command));
                  }
                  link(theirs, skillIds, positions, command);
                  return command;
                })
            .getIds();
    return positions.keySet().stream()
        .collect(Collectors.toMap(id -> id, id -> ids.get(positions.getOrDefault(id, 0))));
  }

  /**
   * Copies the manual links that end at one of the copies, or in the vault that is copied into. A
   * link into any other vault would take a command of its own, and is left out.
   */
  private static void link(
      Reading reading,
      List<String> skillIds,
      Map<String, Integer> positions,
      CommandBuilder command) {
    String vaultId = command.command().getVaultId();
    UnaryOperator<String> copyOf =
        id ->
            positions.containsKey(id)
                ? Ids.ofNewNode(
                    vaultId, command.command().getCommandId(), requireNonNull(positions.get(id)))
                : id;
    for (StoredLink link :
        reading.tables().links().fromAny(skillIds, reading.caller().vaultIds())) {
      if (link.origin().equals(Reserved.MANUAL_ORIGIN)
          && (positions.containsKey(link.targetId())
              || (reading.tables().moment() == null
                  && link.targetVaultId().equals(vaultId)
                  && skillIds.size() == 1))) {
        command.add(
            new ManualLinkAdded(
                copyOf.apply(link.sourceId()),
                copyOf.apply(link.targetId()),
                link.kind(),
                link.note(),
                null));
      }
    }
  }

  /** Mentions of the originals become mentions of the copies. Returns each one's position. */
  private static Map<String, Integer> copy(
      Reading reading,
      Skill skill,
      SkillCreated created,
      BiFunction<String, byte[], byte[]> texts,
      CommandBuilder command) {
    created.setMarkdown(
        texts.apply(Drafts.MAIN_FILE, created.getMarkdown().toString().getBytes(UTF_8)));
    Map<String, Integer> positions = new LinkedHashMap<>(Map.of(skill.id(), command.size()));
    command.add(created);
    for (Resource resource : reading.tables().skills().resources(skill.id())) {
      positions.put(resource.id(), command.size());
      ResourceUpserted file = upsert(reading, resource, UpsertMode.CREATE);
      file.setContent(texts.apply(resource.path(), (byte[]) requireNonNull(file.getContent())));
      command.add(file);
    }
    positions.forEach((id, position) -> command.add(new IdAliased(id, position)));
    return positions;
  }

  /** Makes a new version that equals an old one, but keeps its slug if the old one is taken. */
  public Outcome revert(Intent intent, Version latest, int number) {
    return run(
        intent,
        now -> {
          if (latest.isDeletion()) {
            throw Failure.at(
                Failure.Kind.NOT_FOUND, "skill", "The skill is deleted", "restore it first");
          }
          Skill current = now.skill(latest.skillId(), null);
          Reading then = History.at(now, current.id(), number);
          Skill old = unpurged(then, current.id(), number);

          // The files to delete are those of the version just read, so no other may come between.
          CommandBuilder command =
              intent
                  .command(current.vaultId())
                  .add(
                      SkillChanges.updated(
                          then,
                          old,
                          now.tables()
                                  .skills()
                                  .bySlug(Set.of(current.vaultId()), old.slug())
                                  .isEmpty()
                              ? old.slug()
                              : current.slug(),
                          requireNonNullElse(intent.expectedVersion(), current.version())));
          Set<String> kept = restoreFiles(then, old, command);
          now.tables().skills().resourcesOf(Set.of(current.id())).stream()
              .filter(resource -> !kept.contains(resource.id()))
              .forEach(resource -> command.add(new ResourceDeleted(current.id(), resource.id())));
          return command;
        });
  }

  /**
   * Brings a deleted skill back with its manual links, under its old ids, and under another slug if
   * one is given.
   */
  public Outcome restore(Intent intent, Version latest, @Nullable String slug) {
    Outcome outcome =
        run(
            intent,
            now -> {
              boolean deleted = latest.isDeletion();
              Reading then =
                  deleted ? History.at(now, latest.skillId(), latest.version() - 1) : now;
              Skill old =
                  deleted
                      ? unpurged(then, latest.skillId(), latest.version() - 1)
                      : then.skill(latest.skillId(), null);
              CommandBuilder command =
                  intent
                      .command(latest.vaultId())
                      .add(created(then, old, requireNonNullElse(slug, old.slug()), old.id()));
              if (deleted) {
                restoreFiles(then, old, command);
              }
              return command;
            });
    new LinkReturns(reads, commands).await(intent, List.of(latest.skillId()), latest.time());
    return outcome;
  }

  private static void rename(SkillCreated copy, String name) {
    ObjectNode before = Json.object().put("name", copy.getName());
    ObjectNode fields = (ObjectNode) Json.parse(copy.getFrontmatter());
    copy.setName(name);
    copy.setFrontmatter(
        fields.has("name") ? fields.put("name", name).toString() : copy.getFrontmatter());
    String header = copy.getHeader();
    copy.setHeader(
        header == null
            ? null
            : new HeaderEditor(Limits.MIB).edit(header, before, Json.object().put("name", name)));
  }

  private Outcome run(Intent intent, Function<Reading, CommandBuilder> build) {
    CommandBuilder command = reads.budget().composing(() -> reads.read(intent.caller(), build));
    // A copy of a text with a broken mention has that broken mention too.
    return commands.run(intent.caller(), command.keepBrokenMentions(true));
  }

  private static Skill unpurged(Reading then, String skillId, int version) {
    Skill old = then.tables().skills().byId(skillId);
    if (old == null) {
      throw Failure.invalid(
          "to", "version " + version + " is the skill's deletion; choose the one before it");
    }
    if (SkillChanges.hasErasedFields(then, old)) {
      throw new Failure(Failure.Kind.PURGED, "The content of this version has been purged");
    }
    return old;
  }

  private static Set<String> restoreFiles(Reading then, Skill skill, CommandBuilder command) {
    Set<String> ids = new HashSet<>();
    for (Resource resource : then.tables().skills().resources(skill.id())) {
      ids.add(resource.id());
      command.add(upsert(then, resource, UpsertMode.RESTORE));
    }
    command.add(SkillChanges.noLaterPurge(then, skill.id()));
    return ids;
  }

  private static String freeSlug(
      Reading reading, String vaultId, String original, Set<String> taken) {
    String stem =
        original.substring(0, Math.min(original.length(), SLUG_STEM)).replaceFirst("-$", "");
    String slug = original;
    for (int n = 1;
        !reading.tables().skills().bySlug(Set.of(vaultId), slug).isEmpty() || !taken.add(slug);
        n++) {
      slug = stem + (n == 1 ? "-copy" : "-copy-" + n);
    }
    return slug;
  }
}

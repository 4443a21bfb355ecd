package dev.skillstream.skill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.api.Intent;
import dev.skillstream.api.Reading;
import dev.skillstream.api.Store;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.ClearableField;
import dev.skillstream.command.ResourceDeleted;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.history.History;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.HistoryQueries.Version;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.value.ResourceKind;
import dev.skillstream.vault.VaultView;
import dev.skillstream.wire.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Duplicate, revert and restore. The topology holds no content, so each reads a version from the
 * tables and sends it through the ordinary write path.
 */
public record SkillCopies(Store store) {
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
          boolean writable = !VaultView.of(reading.caller().vault(skill.vaultId())).isReadOnly();
          String vaultId =
              vault == null && writable
                  ? skill.vaultId()
                  : reading.caller().vaultIdForWriting(vault);
          List<Resource> resources = reading.tables().skills().resources(skill.id());
          Map<String, String> ownPaths = new HashMap<>(Map.of(skill.id(), Drafts.MAIN_FILE));
          resources.forEach(resource -> ownPaths.put(resource.id(), resource.path()));

          SkillCreated created =
              created(
                  reading,
                  skill,
                  slug == null ? freeSlug(reading, vaultId, skill.slug()) : slug,
                  null);
          created.setMarkdown(Mentions.toDrafts(created.getMarkdown().toString(), ownPaths));
          if (name != null && !name.equals(skill.name())) {
            created.setName(name);
            created.setHeader(null);
          }
          CommandBuilder command = intent.command(vaultId).add(created);
          for (Resource resource : resources) {
            byte[] bytes = reading.content(skill.id(), resource.contentHash());
            boolean scanned = !resource.binary() && Mentions.isScanned(resource.path());
            command.add(
                new ResourceUpserted(
                    null,
                    null,
                    resource.path(),
                    Words.symbol(ResourceKind.class, resource.kind()),
                    scanned ? Mentions.toDrafts(new String(bytes, UTF_8), ownPaths) : bytes,
                    resource.metadata(),
                    UpsertMode.CREATE));
          }
          return command;
        });
  }

  /** Makes a new version that equals an old one. */
  public Outcome revert(Intent intent, Version latest, int number) {
    return run(
        intent,
        now -> {
          Skill current = now.skill(latest.skillId(), null);
          Reading then = History.at(now, current.id(), number);
          Skill old = then.skill(current.id(), null);
          List<ClearableField> clear = new ArrayList<>();
          if (old.sourceUrl() == null) {
            clear.add(ClearableField.SOURCE_URL);
          }
          if (old.sourceIdentifier() == null) {
            clear.add(ClearableField.SOURCE_IDENTIFIER);
          }
          // The files to delete are those of the version just read, so no other may come between.
          CommandBuilder command =
              intent
                  .command(current.vaultId())
                  .add(
                      new SkillUpdated(
                          old.id(),
                          requireNonNullElse(intent.expectedVersion(), current.version()),
                          old.slug(),
                          old.name(),
                          old.description(),
                          then.content(old.id(), old.markdownHash()),
                          old.frontmatter(),
                          old.header(),
                          old.metadata(),
                          old.sourceUrl(),
                          old.sourceIdentifier(),
                          clear));
          Set<String> kept = restoreFiles(then, old, command);
          now.tables().skills().resources(current.id()).stream()
              .filter(resource -> !kept.contains(resource.id()))
              .forEach(resource -> command.add(new ResourceDeleted(current.id(), resource.id())));
          return command;
        });
  }

  /** Brings a deleted skill back under its old ids, and under another slug if one is given. */
  public Outcome restore(Intent intent, Version latest, @Nullable String slug) {
    return run(
        intent,
        now -> {
          boolean deleted = latest.action().equals("deleted");
          Reading then = deleted ? History.at(now, latest.skillId(), latest.version() - 1) : now;
          Skill old = then.skill(latest.skillId(), null);
          CommandBuilder command =
              intent
                  .command(latest.vaultId())
                  .add(created(then, old, requireNonNullElse(slug, old.slug()), old.id()));
          if (deleted) {
            restoreFiles(then, old, command);
          }
          return command;
        });
  }

  private Outcome run(Intent intent, Function<Reading, CommandBuilder> build) {
    CommandBuilder command = store.budget().composing(() -> store.read(intent.caller(), build));
    // A copy of a text with a broken mention has that broken mention too.
    return store.commands().run(intent.caller(), command.keepBrokenMentions(true));
  }

  private static SkillCreated created(
      Reading reading, Skill skill, String slug, @Nullable String restoreId) {
    return new SkillCreated(
        slug,
        skill.name(),
        skill.description(),
        new String(reading.content(skill.id(), skill.markdownHash()), UTF_8),
        skill.frontmatter(),
        skill.header(),
        skill.metadata(),
        skill.sourceUrl(),
        skill.sourceIdentifier(),
        restoreId);
  }

  private static Set<String> restoreFiles(Reading then, Skill skill, CommandBuilder command) {
    Set<String> ids = new HashSet<>();
    for (Resource resource : then.tables().skills().resources(skill.id())) {
      ids.add(resource.id());
      command.add(
          new ResourceUpserted(
              skill.id(),
              resource.id(),
              resource.path(),
              Words.symbol(ResourceKind.class, resource.kind()),
              then.content(skill.id(), resource.contentHash()),
              resource.metadata(),
              UpsertMode.RESTORE));
    }
    return ids;
  }

  private static String freeSlug(Reading reading, String vaultId, String original) {
    String stem =
        original.substring(0, Math.min(original.length(), SLUG_STEM)).replaceFirst("-$", "");
    String slug = original;
    for (int n = 1; !reading.tables().skills().bySlug(Set.of(vaultId), slug).isEmpty(); n++) {
      slug = stem + (n == 1 ? "-copy" : "-copy-" + n);
    }
    return slug;
  }
}

package dev.skillstream.skill;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.command.PurposeNoted;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Excerpts;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.naming.NameTable;
import dev.skillstream.naming.NamedTexts;
import dev.skillstream.naming.Respelling;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Constraints;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Gives a skill another slug and name, and rewrites the certain references to it, in one command.
 */
public record Renaming(Reads reads, Commands commands) {
  /** How many skills are searched for the old name as a mere word. */
  private static final int MAX_OTHERS = 200;

  /**
   * The skills that may hold the old name.
   *
   * @param skills the renamed one first
   */
  private record Loaded(Respelling respelling, List<SkillTexts> skills, List<String> warnings) {}

  /** Renames, or in a dry run has the rename judged. */
  public Renamed run(Intent intent, Node skill, SkillMessages.NewSlug wanted) {
    String slug = wanted.slug();
    if (!Constraints.isSlug(slug)) {
      throw Failure.invalid("slug", "a slug " + Constraints.SLUG_RULE);
    }
    reads.requireNames(Set.of(skill.getVaultId()));
    Loaded loaded = reads.read(intent.caller(), reading -> load(reading, skill, slug));
    String name = loaded.respelling.inStyleOf(loaded.skills.get(0).skill().name());
    Rewriting rewriting =
        new Rewriting(intent.command(skill.getVaultId()), wanted.also(), loaded.warnings);
    SkillTexts own = loaded.skills.get(0);
    rewriting.addSubject(
        own,
        intent.expectedVersion(),
        text -> Rewriting.withFields(text, fields -> withOwnName(fields, slug, name)),
        respell(loaded.respelling, own),
        slug,
        name);
    loaded.skills.stream()
        .skip(1)
        .forEach(texts -> rewriting.add(texts, respell(loaded.respelling, texts)));
    rewriting.command.add(new PurposeNoted(null, rewriting.references, rewriting.rewrittenSkills));
    return rewriting.run(
        commands,
        intent.caller(),
        skill.getId(),
        loaded.respelling.oldSlug(),
        slug,
        wanted.plan(),
        false);
  }

  private static Rewriting.Edit respell(Respelling respelling, SkillTexts texts) {
    NamedTexts named = texts.named();
    return (path, text, picked) -> {
      Respelling.Result result =
          respelling.apply(named, SkillTexts.pluginOf(texts.skill()), path, text, picked);
      if (result.lostAt() >= 0) {
        throw wouldBeLost(
            respelling.slug(),
            texts.skill().slug() + "/" + path + ":" + Excerpts.lineAt(text, result.lostAt()));
      }
      return result;
    };
  }

  private static Failure wouldBeLost(String slug, String place) {
    return new Failure(
        Failure.Kind.CONFLICT,
        "With the name \""
            + slug
            + "\", the reference at "
            + place
            + " would no longer count, so nothing was renamed. Reword it as \"the `NAME`"
            + " skill\", or choose a name with a hyphen");
  }

  private static Loaded load(Reading reading, Node skill, String slug) {
    NamedQueries queries = new NamedQueries(reading.tables());
    String id = skill.getId();
    String vaultId = skill.getVaultId();
    SkillTexts own = SkillTexts.load(reading.tables().skills(), reading.skill(id, null));
    NameTable<String> table = queries.table(vaultId, List.of());
    Set<String> names = queries.namesLeadingTo(own.skill(), table);

    List<String> warnings = new NameWarnings(reading).ofRename(vaultId, id, names, slug);
    Set<String> ids = new LinkedHashSet<>();
    queries
        .to(List.of(id), NamedQueries.After.START, Integer.MAX_VALUE)
        .forEach(one -> ids.add(one.sourceSkillId()));
    ids.addAll(reading.tables().links().sourcesOf(List.of(id), Set.of(vaultId)));
    for (String name : names) {
      List<String> containing = queries.containing(vaultId, name, MAX_OTHERS + 1);
      ids.addAll(containing);
      if (containing.size() > MAX_OTHERS) {
        warnings.add(
            "more than "
                + MAX_OTHERS
                + " skills hold the word \""
                + name
                + "\"; where it is no reference, only some of them are listed");
      }
    }
    ids.remove(id);
    return new Loaded(
        new Respelling(
            table, id, own.skill().slug(), slug, names, Respelling.packagesIn(own.files())),
        Stream.concat(
                Stream.of(own),
                ids.stream()
                    .map(
                        other ->
                            SkillTexts.load(reading.tables().skills(), reading.skill(other, null)))
                    .sorted(Comparator.comparing(texts -> texts.skill().slug())))
            .toList(),
        warnings);
  }

  private static ObjectNode withOwnName(ObjectNode fields, String slug, String name) {
    Map.of("name", name, "slug", slug)
        .forEach(
            (key, value) -> {
              if (fields.has(key)) {
                fields.put(key, value);
              }
            });
    return fields;
  }
}

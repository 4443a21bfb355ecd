package dev.skillstream.skill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.PurposeNoted;
import dev.skillstream.diff.UnifiedDiff;
import dev.skillstream.frontmatter.FileFacts;
import dev.skillstream.frontmatter.HeaderEditor;
import dev.skillstream.frontmatter.HeaderReader;
import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Excerpts;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.mentions.Names;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.naming.NameTable;
import dev.skillstream.naming.NamedTexts;
import dev.skillstream.naming.Respelling;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Constraints;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a skill another slug and name, and rewrites the certain references to it, in one command.
 */
public record Renaming(Reads reads, Commands commands) {
  /**
   * How many skills are searched for the old name as a mere word, and how many places are listed.
   */
  private static final int MAX_OTHERS = 200;

  private static final int MAX_LEFT = 1_000;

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
    // A mention that was broken before must not stand in the way.
    CommandBuilder command = intent.command(skill.getVaultId()).keepBrokenMentions(true);
    Set<String> unused = new HashSet<>(requireNonNullElse(wanted.also(), List.of()));
    Set<String> also = Set.copyOf(unused);
    UnifiedDiff differ = new UnifiedDiff();
    StringBuilder diff = new StringBuilder();
    List<Renamed.Place> left = new ArrayList<>();
    List<String> versions = new ArrayList<>();
    int references = 0;
    int others = 0;
    int rewrittenSkills = 0;
    for (SkillTexts texts : loaded.skills) {
      Skill source = texts.skill();
      boolean renamed = source.id().equals(skill.getId());
      NamedTexts named = texts.named();
      Map<String, String> changed = new LinkedHashMap<>();
      int certain = 0;
      int earlier = references;
      for (Map.Entry<String, String> file : texts.files().entrySet()) {
        String place = source.slug() + "/" + file.getKey();
        String id = texts.idOf(file.getKey()) + ":" + source.version() + ":";
        boolean own = renamed && file.getKey().equals(Drafts.MAIN_FILE);
        String old = own ? withOwnName(file.getValue(), slug, name) : file.getValue();
        int unpicked = unused.size();
        Respelling.Result result =
            loaded.respelling.apply(
                named,
                SkillTexts.pluginOf(source),
                file.getKey(),
                old,
                start -> {
                  unused.remove(id + start);
                  return also.contains(id + start);
                });
        if (result.lostAt() >= 0) {
          throw wouldBeLost(slug, place + ":" + Excerpts.lineAt(old, result.lostAt()));
        }
        if (result.cutShort()) {
          loaded.warnings.add(
              String.format(
                  Locale.ROOT,
                  "%s has more than %,d names; those past that were not rewritten",
                  place,
                  Names.LIMIT));
        }
        result.left().stream()
            .limit(Math.max(0, 2 * MAX_LEFT - left.size()))
            .forEach(
                one ->
                    left.add(
                        new Renamed.Place(
                            id + one.start(),
                            place + ":" + Excerpts.lineAt(old, one.start()),
                            Excerpts.sentenceAt(old, one.start()),
                            one.doubtful())));
        references += result.rewritten();
        certain += result.rewritten() - (unpicked - unused.size());
        diff.append(differ.next(place, file.getValue(), result.text()));
        if (!result.text().equals(file.getValue())) {
          changed.put(file.getKey(), result.text());
        }
      }
      rewrittenSkills += references > earlier ? 1 : 0;
      // The id of a picked place holds its version, so the plan is the same with any picks.
      if (renamed || certain > 0) {
        versions.add(source.id() + source.version());
      }
      if (renamed || !changed.isEmpty()) {
        others += renamed ? 0 : 1;
        SkillWrites.add(
            command,
            source.id(),
            renamed
                ? requireNonNullElse(intent.expectedVersion(), source.version())
                : source.version(),
            patch(texts, changed, renamed ? slug : null, renamed ? name : null));
      }
    }
    String planned = Contents.hash((slug + versions).getBytes(UTF_8));
    if (!unused.isEmpty() || (wanted.plan() != null && !planned.equals(wanted.plan()))) {
      throw new Failure(
          Failure.Kind.STALE_VERSION,
          "A text changed since the diff was made, so nothing was renamed; look at it again");
    }
    commands.run(intent.caller(), command.add(new PurposeNoted(null, references, rewrittenSkills)));
    if (left.size() > MAX_LEFT) {
      loaded.warnings.add("more places have the old name than are listed");
    }
    return new Renamed(
        skill.getId(),
        loaded.respelling.oldSlug(),
        slug,
        references,
        others,
        diff.toString(),
        planned,
        left.stream()
            .sorted(Comparator.comparing(place -> !place.doubtful()))
            .limit(MAX_LEFT)
            .toList(),
        loaded.warnings);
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
    NameTable<String> table = new NameTable<>();
    Set<String> names = new TreeSet<>();
    for (NamedQueries.Claim claim : queries.claims(vaultId)) {
      table.claim(claim.skillId(), claim.plugin(), claim.name(), claim.isSlug());
      if (claim.skillId().equals(id)) {
        names.add(claim.name());
      }
    }
    String plugin = SkillTexts.pluginOf(own.skill());
    names.removeIf(name -> !id.equals(table.in(plugin, name).skill()));
    names.add(own.skill().slug());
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

  private static String withOwnName(String text, String slug, String name) {
    String header = text.substring(0, FrontmatterBlock.end(text));
    ObjectNode before = HeaderReader.read(header, Drafts.MAIN_FILE, new ArrayList<>());
    if (before == null) {
      return text;
    }
    ObjectNode after = before.deepCopy();
    Map.of("name", name, "slug", slug)
        .forEach(
            (key, value) -> {
              if (before.has(key)) {
                after.put(key, value);
              }
            });
    String edited = new HeaderEditor(Limits.MIB).edit(header, before, after);
    return (edited != null ? edited : HeaderWriter.write(after)) + text.substring(header.length());
  }

  private static SkillPatch patch(
      SkillTexts texts, Map<String, String> changed, @Nullable String slug, @Nullable String name) {
    Skill skill = texts.skill();
    List<ResourceInput> resources =
        changed.entrySet().stream()
            .filter(file -> !file.getKey().equals(Drafts.MAIN_FILE))
            .map(
                file ->
                    new ResourceInput(
                        texts.idOf(file.getKey()), null, null, file.getValue(), null, null, null))
            .toList();
    String before = requireNonNull(texts.files().get(Drafts.MAIN_FILE));
    String main = changed.getOrDefault(Drafts.MAIN_FILE, before);
    String header = main.substring(0, FrontmatterBlock.end(main));
    ObjectNode fields =
        before.startsWith(header)
            ? null
            : HeaderReader.read(header, Drafts.MAIN_FILE, new ArrayList<>());
    String description =
        fields == null ? null : fields.path("description").asText(skill.description()).strip();
    if (fields != null && skill.header() == null) {
      // These were only written out for the search, and are fields of their own.
      JsonNode given = Json.parse(skill.frontmatter());
      Stream.of("name", "description", "slug")
          .filter(key -> !given.has(key))
          .forEach(fields::remove);
    }
    ObjectNode metadata = (ObjectNode) Json.parse(skill.metadata());
    FileFacts facts = FileFacts.in(metadata);
    return new SkillPatch(
        slug,
        name,
        description,
        !changed.containsKey(Drafts.MAIN_FILE) ? null : main.substring(header.length()),
        fields,
        fields == null || skill.header() == null ? null : header,
        slug == null || facts.folder() == null ? null : facts.withFolder(null).into(metadata),
        null,
        null,
        resources,
        null);
  }
}

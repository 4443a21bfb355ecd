package dev.skillstream.skill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.api.Intent;
import dev.skillstream.api.Store;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.folder.FileFacts;
import dev.skillstream.folder.HeaderReader;
import dev.skillstream.folder.HeaderWriter;
import dev.skillstream.index.Texts;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.Names;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.terminal.UnifiedDiff;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Constraints;
import dev.skillstream.wire.Contents;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a skill another slug and name, and respells every named reference to it, in one command.
 */
public record Renaming(Store store) {
  private static final Pattern OWN_NAME =
      Pattern.compile("(?m)^([\"']?(?:name|slug)[\"']?[ \\t]*+:).*+(?:\\R[ \\t]++\\S.*+)*+");

  /** Renames, or in a dry run has the rename judged. */
  public Renamed run(Intent intent, Node skill, String slug, @Nullable String plan) {
    if (!Constraints.isSlug(slug)) {
      throw Failure.invalid("slug", "a slug " + Constraints.SLUG_RULE);
    }
    store.requireNames(Set.of(skill.getVaultId()));
    record Loaded(List<String> names, List<Texts> skills) {}
    Loaded loaded =
        store.read(
            intent.caller(),
            reading -> {
              NamedQueries names = new NamedQueries(reading.tables());
              Set<String> ids = new LinkedHashSet<>(List.of(skill.getId()));
              names
                  .to(List.of(skill.getId()), NamedQueries.After.START, Integer.MAX_VALUE)
                  .forEach(one -> ids.add(one.sourceSkillId()));
              ids.addAll(
                  reading
                      .tables()
                      .links()
                      .sourcesOf(List.of(skill.getId()), Set.of(skill.getVaultId())));
              return new Loaded(
                  names.namesOf(skill.getId()),
                  ids.stream()
                      .map(
                          id ->
                              Texts.load(reading.tables().skills(), reading.skill(id, null), true))
                      .toList());
            });
    // A mention that was broken before must not stand in the way.
    CommandBuilder command = intent.command(skill.getVaultId()).keepBrokenMentions(true);
    UnifiedDiff differ = new UnifiedDiff();
    StringBuilder diff = new StringBuilder();
    List<String> versions = new ArrayList<>();
    int references = 0;
    for (Texts texts : loaded.skills) {
      Skill source = texts.skill();
      boolean renamed = source.id().equals(skill.getId());
      Map<String, String> changed = new LinkedHashMap<>();
      for (Map.Entry<String, String> file : texts.files().entrySet()) {
        List<Name> names =
            Names.find(file.getValue(), file.getKey()).stream()
                .filter(name -> loaded.names.contains(name.key()))
                .toList();
        String text = Names.replace(file.getValue(), names, slug);
        text = renamed && file.getKey().equals(Drafts.MAIN_FILE) ? withOwnName(text, slug) : text;
        references += names.size();
        diff.append(differ.next(source.slug() + "/" + file.getKey(), file.getValue(), text));
        if (!text.equals(file.getValue())) {
          changed.put(file.getKey(), text);
        }
      }
      if (!renamed && changed.isEmpty()) {
        continue;
      }
      versions.add(source.id() + source.version());
      SkillWrites.add(
          command,
          source.id(),
          renamed
              ? requireNonNullElse(intent.expectedVersion(), source.version())
              : source.version(),
          patch(texts, changed, renamed ? slug : null));
    }
    String planned = Contents.hash((slug + versions).getBytes(UTF_8));
    if (plan != null && !plan.equals(planned)) {
      throw new Failure(
          Failure.Kind.STALE_VERSION,
          "A text changed since the diff was made, so nothing was renamed; look at it again");
    }
    store.commands().run(intent.caller(), command);
    return new Renamed(
        skill.getId(),
        loaded.skills.get(0).skill().slug(),
        slug,
        references,
        versions.size() - 1,
        diff.toString(),
        planned);
  }

  private static String withOwnName(String text, String slug) {
    int end = FrontmatterBlock.end(text);
    String value = HeaderWriter.scalar(slug);
    return OWN_NAME.matcher(text.substring(0, end)).replaceAll("$1 " + value) + text.substring(end);
  }

  private static SkillPatch patch(Texts texts, Map<String, String> changed, @Nullable String slug) {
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
        slug,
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

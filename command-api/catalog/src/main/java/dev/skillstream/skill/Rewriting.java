package dev.skillstream.skill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.client.CommandBuilder;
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
import dev.skillstream.message.SkillPatch;
import dev.skillstream.naming.Respelling;
import dev.skillstream.query.Skill;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import dev.skillstream.write.Commands;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Respells a name in the texts of several skills, as one command with a preview. A rename uses it,
 * and so does moving the references of a deprecated skill.
 */
final class Rewriting {
  private static final int MAX_LEFT = 1_000;

  final CommandBuilder command;
  final List<String> warnings;

  /**
   * How many references were rewritten, in how many skills, and how many skills change beside the
   * subject.
   */
  int references;

  int rewrittenSkills;
  private int others;
  private final Set<String> also;
  private final Set<String> unused;
  private final UnifiedDiff differ = new UnifiedDiff();
  private final StringBuilder diff = new StringBuilder();
  private final List<Renamed.Place> left = new ArrayList<>();
  private final List<String> versions = new ArrayList<>();

  /**
   * Rewrites one text. {@code picked} says by their start which of the doubtful places are
   * rewritten too.
   */
  interface Edit {
    Respelling.Result apply(String path, String text, IntPredicate picked);
  }

  /** {@code also} are the ids of the places that a preview left, and that were picked. */
  Rewriting(CommandBuilder command, @Nullable List<String> also, List<String> warnings) {
    // A mention that was broken before must not stand in the way.
    this.command = command.keepBrokenMentions(true);
    this.warnings = warnings;
    this.also = Set.copyOf(requireNonNullElse(also, List.of()));
    unused = new HashSet<>(this.also);
  }

  /** Adds another skill than the one that the command is about, if the edit changes it. */
  void add(SkillTexts texts, Edit edit) {
    Map<String, String> changed = rewrite(texts, UnaryOperator.identity(), edit, false);
    if (!changed.isEmpty()) {
      others++;
      SkillWrites.add(
          command, texts.skill().id(), texts.skill().version(), patch(texts, changed, null, null));
    }
  }

  /**
   * Adds the skill that the command is about. {@code first} changes its SKILL.md before the edit
   * sees it.
   */
  void addSubject(
      SkillTexts texts,
      @Nullable Integer expectedVersion,
      UnaryOperator<String> first,
      Edit edit,
      @Nullable String slug,
      @Nullable String name) {
    SkillWrites.add(
        command,
        texts.skill().id(),
        requireNonNullElse(expectedVersion, texts.skill().version()),
        patch(texts, rewrite(texts, first, edit, true), slug, name));
  }

  /** Makes the plan depend on something that is in no text, and shows it after the diff. */
  void note(String id, String line) {
    versions.add(id);
    diff.append(line).append('\n');
  }

  /**
   * Sends the command, unless it is empty.
   *
   * @param plan that of a preview, which must still hold
   */
  Renamed run(
      Commands commands,
      Caller caller,
      String skillId,
      String from,
      String to,
      @Nullable String plan,
      boolean isEmpty) {
    String planned = Contents.hash((to + versions).getBytes(UTF_8));
    if (!unused.isEmpty() || (plan != null && !planned.equals(plan))) {
      throw new Failure(
          Failure.Kind.STALE_VERSION,
          "A text changed since the diff was made, so nothing was changed; look at it again");
    }
    if (!isEmpty) {
      commands.run(caller, command);
    }
    if (left.size() > MAX_LEFT) {
      warnings.add("more places have the old name than are listed");
    }
    return new Renamed(
        skillId,
        from,
        to,
        references,
        others,
        diff.toString(),
        planned,
        left.stream()
            .sorted(Comparator.comparing(place -> !place.doubtful()))
            .limit(MAX_LEFT)
            .toList(),
        warnings);
  }

  /**
   * A SKILL.md whose frontmatter has other fields, and otherwise the same bytes where that can be
   * done.
   */
  static String withFields(String text, UnaryOperator<ObjectNode> change) {
    String header = text.substring(0, FrontmatterBlock.end(text));
    ObjectNode before = HeaderReader.read(header, Drafts.MAIN_FILE, new ArrayList<>());
    if (before == null) {
      return text;
    }
    ObjectNode after = change.apply(before.deepCopy());
    String edited = new HeaderEditor(Limits.MIB).edit(header, before, after);
    return (edited != null ? edited : HeaderWriter.write(after)) + text.substring(header.length());
  }

  private Map<String, String> rewrite(
      SkillTexts texts, UnaryOperator<String> first, Edit edit, boolean subject) {
    Skill source = texts.skill();
    Map<String, String> changed = new LinkedHashMap<>();
    int earlier = references;
    int unpicked = unused.size();
    for (Map.Entry<String, String> file : texts.files().entrySet()) {
      String place = source.slug() + "/" + file.getKey();
      String id = texts.idOf(file.getKey()) + ":" + source.version() + ":";
      String old =
          file.getKey().equals(Drafts.MAIN_FILE) ? first.apply(file.getValue()) : file.getValue();
      Respelling.Result result =
          edit.apply(
              file.getKey(),
              old,
              start -> {
                unused.remove(id + start);
                return also.contains(id + start);
              });
      if (result.cutShort()) {
        warnings.add(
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
      diff.append(differ.next(place, file.getValue(), result.text()));
      if (!result.text().equals(file.getValue())) {
        changed.put(file.getKey(), result.text());
      }
    }
    rewrittenSkills += references > earlier ? 1 : 0;
    // The id of a picked place holds its version, so the plan is the same with any picks.
    if (subject || references - earlier > unpicked - unused.size()) {
      versions.add(source.id() + source.version());
    }
    return changed;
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

package dev.skillstream.agents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.frontmatter.EmbeddedHeader;
import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.link.Impacts;
import dev.skillstream.link.NamedLinks;
import dev.skillstream.link.Sentences;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.message.BrokenReferences;
import dev.skillstream.message.DeprecationNote;
import dev.skillstream.message.End;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Impact;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.Page;
import dev.skillstream.message.Range;
import dev.skillstream.message.ReferenceView;
import dev.skillstream.message.SearchHit;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Deprecations;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.SkillLists;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The tools that find and read. They answer in plain text, a page at a time.
 *
 * @param counter is given each skill whose text is read, once for all of its pages
 */
record ReadTools(Reads reads, Consumer<Skill> counter) {

  /** In UTF-8 bytes. Some hosts cut the middle out of a result of more than 10,000. */
  private static final int PAGE = 9_000;

  private static final int LISTED = 50;
  private static final int SENTENCES = 3;
  private static final int MAX_RELATED = 1_000;

  record Search(
      @Range(max = 4_000) String query,
      @Nullable String vault,
      @Nullable @Range(max = 20) Integer limit) {}

  record Listing(@Nullable String vault, @Nullable String cursor) {}

  record OfSkill(@Range String skill, @Nullable @Range Integer page) {}

  record OfFile(@Range String skill, @Nullable String path, @Nullable @Range Integer page) {}

  String search(Caller caller, Search asked) {
    List<SearchHit> hits =
        SkillLists.searchForModel(
                reads, caller, asked.query, asked.vault, requireNonNullElse(asked.limit, 5))
            .items();
    return hits.isEmpty()
        ? "No skill matches. Try other words."
        : (hits.stream().allMatch(SearchHit::weak)
                ? "These are only weak matches, so perhaps no skill fits this task. list_skills"
                    + " shows all.\n"
                : "")
            + hits.stream()
                .map(
                    hit ->
                        item(hit.vault().slug(), hit.slug(), hit.description(), hit.deprecation())
                            + (hit.matchedWords().isEmpty()
                                ? ""
                                : "\n  "
                                    + (hit.weak() ? "Weak match: " : "Matches: ")
                                    + String.join(", ", hit.matchedWords()))
                            + (hit.matchType().equals("content") && hit.snippet() != null
                                ? "\n  In its text: " + hit.snippet()
                                : ""))
                .collect(Collectors.joining("\n"));
  }

  /** Leaves out the skills that only a person may start, as search does. */
  String list(Caller caller, Listing asked) {
    Page<Skill> page =
        reads.read(
            caller,
            reading -> new SkillLists(reading).list(asked.vault, asked.cursor, LISTED, null));
    StringBuilder text = new StringBuilder();
    String cursor = page.nextCursor();
    String last = null;
    for (Skill skill : page.items()) {
      String line =
          SkillLists.isForPeopleOnly(skill)
              ? ""
              : item(
                      caller.vault(skill.vaultId()).slug(),
                      skill.slug(),
                      skill.description(),
                      Deprecations.written(skill))
                  + "\n";
      if (!text.isEmpty() && (text + line).getBytes(UTF_8).length > PAGE) {
        cursor = last;
        break;
      }
      text.append(line);
      last = skill.id();
    }
    return text
        + (cursor != null
            ? "\n[There are more. Call again with cursor: " + cursor + ".]"
            : text.isEmpty() ? "There are no skills." : "");
  }

  String skill(Caller caller, OfSkill asked) {
    Document document =
        reads.read(
            caller,
            reading ->
                Document.load(reading, SkillUri.parse(asked.skill).find(reading), file -> false));
    EmbeddedHeader main =
        EmbeddedHeader.merge(
            SkillTexts.headerOf(document.skill()),
            document.skill().header() != null,
            document.render(document.markdown(), style(document)));
    DeprecationNote deprecation =
        reads.<@Nullable DeprecationNote>read(
            caller, reading -> new Deprecations(reading).of(document.skill()));
    String files =
        document.resources().stream()
            .map(file -> "- " + file.path() + " (" + file.size() + " bytes)\n")
            .collect(Collectors.joining());
    if (requireNonNullElse(asked.page, 1) == 1) {
      counter.accept(document.skill());
    }
    return "Skill "
        + document.vault().slug()
        + "/"
        + document.skill().slug()
        + ", version "
        + document.skill().version()
        + (SkillLists.isForPeopleOnly(document.skill())
            ? ". Its author allows only a person to start it, so follow it only if the user asked"
                + " for it"
            : "")
        + (deprecation == null ? "" : ". It is " + deprecation.words())
        + ".\n\n"
        + page(
            HeaderWriter.beforeBody(main.header(), main.body())
                + main.body()
                + (files.isEmpty() ? "" : "\n\n<files>\n" + files + "</files>"),
            asked.page);
  }

  String file(Caller caller, OfFile asked) {
    SkillUri uri = SkillUri.parse(asked.skill);
    String path = FilePaths.normalize(requireNonNullElse(asked.path, uri.path()));
    if (path.isEmpty() || path.equals(Drafts.MAIN_FILE)) {
      return skill(caller, new OfSkill(asked.skill, asked.page));
    }
    Document document =
        reads.read(
            caller,
            reading -> Document.load(reading, uri.find(reading), file -> file.path().equals(path)));
    Resource file =
        document.resources().stream()
            .filter(one -> one.path().equals(path))
            .findAny()
            .orElseThrow(
                () ->
                    new Failure(
                        Failure.Kind.NOT_FOUND,
                        "The skill has no such file; read_skill lists its files"));
    return file.binary()
        ? "This is a binary file of "
            + file.size()
            + " bytes. The resource "
            + SkillUri.of(document.vault().slug(), document.skill().slug(), path)
            + " has them."
        : page(document.render(document.textOf(file), style(document)), asked.page);
  }

  String related(Caller caller, OfSkill asked) {
    String skillId = reads.read(caller, reading -> SkillUri.parse(asked.skill).find(reading)).id();
    Impact impact = Impacts.of(reads, caller, skillId, null);
    return page(
        reads.readNamed(
            caller,
            reading -> {
              Skill skill = reading.skill(skillId, null);
              NamedLinks links = new NamedLinks(reading);
              Page<LinkView> incoming = links.afterLinks(skill, false, null, MAX_RELATED);
              return "It refers to:\n"
                  + lines(
                      reading,
                      skill,
                      links.afterLinks(skill, true, null, MAX_RELATED),
                      LinkView::target)
                  + broken(
                      "\nThese references of its own are broken:\n",
                      new Impacts(reading).brokenFrom(skill))
                  + "\nIt is referred to by:\n"
                  + (incoming.items().isEmpty() && impact.unseen().total() > 0
                      ? ""
                      : lines(reading, skill, incoming, LinkView::source))
                  + impact.unseen().lines().stream()
                      .map(line -> "- " + line + "\n")
                      .collect(Collectors.joining())
                  + broken("\nThese references to it are broken:\n", impact.broken());
            }),
        asked.page);
  }

  private static String broken(String heading, List<BrokenReferences> groups) {
    return groups.isEmpty()
        ? ""
        : heading
            + groups.stream()
                .map(
                    group ->
                        "- "
                            + group.references().stream()
                                .limit(LISTED)
                                .map(ReferenceView::place)
                                .collect(Collectors.joining(", "))
                            + ": "
                            + group.what()
                            + "; "
                            + group.mend()
                            + "\n")
                .collect(Collectors.joining());
  }

  /** One line for each other skill, with each way in which the two are joined. */
  private static String lines(
      Reading reading, Skill skill, Page<LinkView> links, Function<LinkView, End> other) {
    Caller caller = reading.caller();
    Sentences sentences = new Sentences(reading);
    Map<String, Set<String>> said = new HashMap<>();
    Map<String, Map<String, String>> ways = new TreeMap<>();
    for (LinkView link : links.items()) {
      End end = other.apply(link);
      NamedReference named = link.named();
      if (!end.skillId().equals(skill.id())) {
        String address = caller.vault(end.vaultId()).slug() + "/" + end.slug();
        Set<String> its = said.computeIfAbsent(address, same -> new LinkedHashSet<>());
        if (its.size() < SENTENCES) {
          sentences.of(link).ifPresent(its::add);
        }
        String way = named != null && named.required() ? "required" : link.kind();
        ways.computeIfAbsent(address, same -> new TreeMap<>())
            .putIfAbsent(
                way, named == null ? way : way + " at " + named.sourcePath() + ":" + named.line());
      }
    }
    return (ways.isEmpty()
            ? "nothing\n"
            : ways.entrySet().stream()
                .map(
                    one ->
                        "- "
                            + one.getKey()
                            + " ("
                            + String.join(", ", one.getValue().values())
                            + ")\n"
                            + said.getOrDefault(one.getKey(), Set.of()).stream()
                                .map(sentence -> "  > " + sentence + "\n")
                                .collect(Collectors.joining()))
                .collect(Collectors.joining()))
        + (links.nextCursor() == null ? "" : "and more\n");
  }

  private static AddressStyle style(Document document) {
    return new AddressStyle(document.vault().slug(), document.skill().id());
  }

  private static String item(
      String vault, String slug, String description, @Nullable DeprecationNote deprecation) {
    return "- "
        + vault
        + "/"
        + slug
        + ": "
        + (deprecation == null ? "" : "[This skill is " + deprecation.words() + ".] ")
        + description.replaceAll("\\s+", " ");
  }

  private static String page(String text, @Nullable Integer wanted) {
    int page = requireNonNullElse(wanted, 1);
    byte[] bytes = text.getBytes(UTF_8);
    int pages = Math.max(1, (bytes.length + PAGE - 1) / PAGE);
    if (page > pages) {
      throw Failure.invalid("page", "the last page is " + pages);
    }
    int from = boundary(bytes, (page - 1) * PAGE);
    return new String(bytes, from, boundary(bytes, page * PAGE) - from, UTF_8)
        + (page < pages
            ? "\n\n[Page " + page + " of " + pages + ". Call again with page: " + (page + 1) + ".]"
            : "");
  }

  /** The start of the character at an index. */
  private static int boundary(byte[] bytes, int index) {
    return index >= bytes.length
        ? bytes.length
        : (bytes[index] & 0xC0) == 0x80 ? boundary(bytes, index - 1) : index;
  }
}

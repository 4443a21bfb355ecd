package dev.skillstream.console;

import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.http.Answers;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.link.Impacts;
import dev.skillstream.link.Links;
import dev.skillstream.link.Reports;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FolderStyle;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Item;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.Page;
import dev.skillstream.message.VaultView;
import dev.skillstream.metering.UsageFigures;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Items;
import dev.skillstream.skill.NameWarnings;
import dev.skillstream.skill.Text;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The pages that show skills and their files. */
record BrowsePages(Reads reads) {
  private static final Pattern PLACE = Pattern.compile("([^/]+)/(.+):(\\d{1,9})");
  private static final int LINKS = 1_000;
  private static final Map<String, String> IMAGES =
      Map.of(
          "png",
          "image/png",
          "jpg",
          "image/jpeg",
          "jpeg",
          "image/jpeg",
          "gif",
          "image/gif",
          "webp",
          "image/webp",
          "svg",
          "image/svg+xml");

  void mount(Router router) {
    router.get(
        "/vaults/{vault}/broken",
        visit -> {
          VaultView vault = visit.vault();
          visit.show(
              "report",
              vault,
              Map.of("report", Reports.of(reads, visit.caller(), vault.id(), true)));
        });
    router.get("/vaults/{vault}/place", BrowsePages::place);
    router.get("/vault/skills/{id}/lines/<path>", BrowsePages::lines);
    router.get("/vault/skills/{id}", this::skill);
    router.get("/vault/skills/{id}/resources/<path>", this::resource);
    router.get("/vault/skills/{id}/raw/<path>", this::raw);
    router.get("/skills/{slug}", visit -> bySlug(visit, null));
    router.get(
        "/skills/{slug}/resources/{resource}",
        visit -> bySlug(visit, visit.http().pathParam("resource")));
  }

  /** A preview gives a place only in words. */
  private static void place(Visit visit) {
    Matcher place = PLACE.matcher(visit.parameter("at"));
    if (!place.matches()) {
      throw Failure.invalid("at", "a place is written as slug/path:line");
    }
    Skill skill = visit.read(reading -> reading.skill(place.group(1), visit.vault().id()));
    visit.redirect(Urls.line(skill.id(), place.group(2), Integer.parseInt(place.group(3))));
  }

  /** A text as in an export, so that a place such as SKILL.md:363 has that very line. */
  private static void lines(Visit visit) {
    String path = visit.http().pathParam("path");
    Document document =
        visit.document(
            resource -> resource.path().equals(path) && resource.size() <= Limits.MARKDOWN_SIZE);
    Resource file =
        path.equals(Drafts.MAIN_FILE) ? null : Document.resource(document.resources(), path);
    if (file != null && !document.texts().containsKey(file.id())) {
      visit.redirect(Urls.file(document.skill().id(), path));
      return;
    }
    String text = Draft.of(document, file != null, file).text();
    visit.show(
        "lines",
        document,
        Map.of(
            "path",
            path,
            "text",
            file != null
                ? text
                : HeaderWriter.beforeBody(SkillTexts.headerOf(document.skill()), text) + text));
  }

  private void skill(Visit visit) {
    if (visit.lastVersion().isDeletion()) {
      visit.redirect(Urls.skill(visit.lastVersion().skillId()) + "/history");
      return;
    }
    Document document = visit.document(resource -> false);
    String id = document.skill().id();
    List<LinkView> out =
        visit.read(reading -> new Links(reading).outgoing(document.skill(), null, LINKS)).items();
    Page<LinkView> in =
        visit.read(reading -> new Links(reading).backlinks(document.skill(), null, LINKS));
    List<NamedReference> naming = visit.namedReferences(document, true);
    visit.show(
        "skill",
        document,
        Map.of(
            "html",
            Markdown.in(document, Drafts.MAIN_FILE, naming)
                .html(document.markdown(), document.targets(), document.budget()),
            "out",
            Relation.of(out.stream().filter(link -> isShown(link, id)).toList(), naming, true),
            "in",
            Relation.of(
                in.items().stream().filter(link -> isShown(link, id)).toList(),
                visit.namedReferences(document, false),
                false),
            "warnings",
            visit.parameter("saved").isEmpty()
                ? List.of()
                : NameWarnings.of(reads, visit.caller(), id),
            "impact",
            Impacts.of(reads, visit.caller(), id, null),
            "broken",
            visit.read(reading -> new Impacts(reading).brokenFrom(document.skill())),
            "deprecation",
            visit.deprecation(),
            "usage",
            visit.read(reading -> new UsageFigures(reading).of(id, null, null)),
            "cut",
            in.nextCursor() != null || out.size() == LINKS));
  }

  /** A skill's mentions of its own parts say nothing of what it needs. */
  private static boolean isShown(LinkView link, String skillId) {
    return !(link.source().skillId().equals(skillId) && link.target().skillId().equals(skillId))
        || link.origin().equals(Reserved.MANUAL_ORIGIN);
  }

  private void resource(Visit visit) {
    String path = visit.http().pathParam("path");
    Document document =
        visit.document(
            resource -> resource.path().equals(path) && resource.size() <= Limits.MARKDOWN_SIZE);
    Resource resource = Document.resource(document.resources(), path);
    List<LinkView> links =
        visit.read(
            reading ->
                Stream.concat(
                        new Links(reading).outgoing(document.skill(), null, LINKS).items().stream(),
                        new Links(reading)
                            .backlinks(document.skill(), null, LINKS).items().stream())
                    .toList());
    String form =
        IMAGES.containsKey(extensionOf(path))
            ? "image"
            : !document.texts().containsKey(resource.id())
                ? "download"
                : extensionOf(path).matches("mdx?") ? "markdown" : "text";
    Text text = document.textOf(resource);
    List<NamedReference> naming =
        visit.namedReferences(document, true).stream()
            .filter(name -> name.sourceId().equals(resource.id()))
            .toList();
    visit.show(
        "resource",
        document,
        Map.of(
            "resource",
            resource,
            "form",
            form,
            "content",
            form.equals("markdown")
                ? Markdown.in(document, path, naming)
                    .html(text, document.targets(), document.budget())
                : document.render(text, new FolderStyle(document.skill().slug(), path, "", true)),
            "out",
            Relation.of(
                links.stream().filter(link -> link.source().id().equals(resource.id())).toList(),
                naming,
                true),
            "in",
            Relation.of(
                links.stream().filter(link -> link.target().id().equals(resource.id())).toList(),
                visit.namedReferences(document, false).stream()
                    .filter(name -> path.equals(name.targetPath()))
                    .toList(),
                false)));
  }

  /** An image shows in an img element, where no script runs; opened by itself, it is a download. */
  private void raw(Visit visit) {
    String path = visit.http().pathParam("path");
    byte[] bytes =
        visit.read(
            reading -> {
              Skill skill = reading.skill(visit.http().pathParam("id"), null);
              return reading.bytes(skill, Document.resource(reading.files(skill), path));
            });
    Answers.file(visit.http(), path, downloadTypeOf(path), bytes);
  }

  /** The hrefs of REST's rendering name no vault, so several skills may fit. */
  private void bySlug(Visit visit, @Nullable String resourceId) {
    Map<String, Item> choices = new LinkedHashMap<>();
    visit.read(
        reading -> {
          String slug = visit.http().pathParam("slug");
          String vault = visit.parameter("vault");
          for (Skill skill :
              vault.isEmpty() ? reading.namesakes(slug) : reading.bySlug(vault, slug)) {
            Stream<String> urls =
                resourceId == null
                    ? Stream.of(Urls.skill(skill.id()))
                    : reading.files(skill).stream()
                        .filter(file -> file.id().startsWith(resourceId))
                        .map(file -> Urls.file(skill.id(), file.path()));
            urls.forEach(url -> choices.put(url, Items.of(skill, visit.caller())));
          }
          return choices;
        });
    if (choices.isEmpty()) {
      throw Failure.notFound(resourceId == null ? "Skill" : "Resource");
    } else if (choices.size() == 1) {
      visit.redirect(choices.keySet().iterator().next());
    } else {
      visit.show("choose", "", Map.of("choices", choices));
    }
  }

  private static String extensionOf(String path) {
    return path.substring(path.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }

  static String downloadTypeOf(String path) {
    return IMAGES.getOrDefault(extensionOf(path), "application/octet-stream");
  }
}

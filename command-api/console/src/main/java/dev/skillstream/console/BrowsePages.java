package dev.skillstream.console;

import dev.skillstream.http.Answers;
import dev.skillstream.link.Impacts;
import dev.skillstream.link.Links;
import dev.skillstream.link.Reports;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FolderStyle;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Item;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.Page;
import dev.skillstream.message.VaultView;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Items;
import dev.skillstream.skill.NameWarnings;
import dev.skillstream.skill.SkillLists;
import dev.skillstream.skill.Text;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The pages that find and show skills. */
record BrowsePages(Reads reads) {
  private static final int PAGE = 50;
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
    router.get("/", visit -> list(visit, visit.frame("").vaults().get(0)));
    router.get("/vaults/{vault}", visit -> list(visit, visit.vault()));
    router.get(
        "/vaults/{vault}/broken",
        visit -> {
          VaultView vault = visit.vault();
          visit.show(
              "report",
              vault,
              Map.of("report", Reports.of(reads, visit.caller(), vault.id(), true)));
        });
    router.get("/search", visit -> search(visit, "search", PAGE));
    router.get("/search/suggestions", visit -> search(visit, "hits", 8));
    router.get("/vault/skills/{id}", this::skill);
    router.get("/vault/skills/{id}/resources/<path>", this::resource);
    router.get("/vault/skills/{id}/raw/<path>", this::raw);
    router.get("/skills/{slug}", visit -> bySlug(visit, null));
    router.get(
        "/skills/{slug}/resources/{resource}",
        visit -> bySlug(visit, visit.http().pathParam("resource")));
  }

  private void list(Visit visit, VaultView vault) {
    visit.show(
        "vault",
        vault,
        visit.read(
            reading ->
                Map.of(
                    "total",
                    reading.count(vault.id()),
                    "page",
                    new SkillLists(reading)
                        .list(vault.id(), visit.http().queryParam("cursor"), PAGE, null))));
  }

  private void search(Visit visit, String page, int limit) {
    String query = visit.parameter("q");
    visit.show(
        page,
        "",
        Map.of(
            "query", query, "hits", SkillLists.search(reads, visit.caller(), query, null, limit)));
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
    visit.show(
        "skill",
        document,
        Map.of(
            "html",
            Markdown.in(document, Drafts.MAIN_FILE)
                .html(document.markdown(), document.targets(), document.budget()),
            "out",
            LinkGroup.of(
                out.stream()
                    .filter(
                        link ->
                            !link.target().skillId().equals(id)
                                || link.origin().equals(Reserved.MANUAL_ORIGIN))
                    .toList(),
                LinkView::target),
            "in",
            LinkGroup.of(in.items(), LinkView::source),
            "naming",
            visit.namedReferences(document, true),
            "namedIn",
            visit.namedReferences(document, false),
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
            "cut",
            in.nextCursor() != null || out.size() == LINKS));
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
                ? Markdown.in(document, path).html(text, document.targets(), document.budget())
                : document.render(text, new FolderStyle(document.skill().slug(), path, "", true)),
            "out",
            LinkGroup.of(
                links.stream().filter(link -> link.source().id().equals(resource.id())).toList(),
                LinkView::target),
            "in",
            LinkGroup.of(
                links.stream().filter(link -> link.target().id().equals(resource.id())).toList(),
                LinkView::source)));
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

package dev.skillstream.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.http.Answers;
import dev.skillstream.http.Statuses;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.NamedForm;
import dev.skillstream.mentions.Target;
import dev.skillstream.message.Completion;
import dev.skillstream.message.Failure;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.message.VaultView;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.Resource;
import dev.skillstream.read.Reads;
import dev.skillstream.screening.Allowances;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.SkillLists;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.skill.Text;
import dev.skillstream.wire.Limits;
import dev.skillstream.write.Doubts;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The editor, with its completion and its preview. */
record EditPages(Reads reads, SkillWrites skillWrites) {
  void mount(Router router) {
    router.get(
        "/vaults/{vault}/new",
        visit ->
            show(
                visit,
                visit.vault(),
                new Draft("", false, "", 0, "", "", "", "", "", "{}"),
                null,
                null));
    router.post("/vaults/{vault}/new", this::create);
    router.get("/vault/skills/{id}/edit", this::open);
    router.post("/vault/skills/{id}/edit", this::save);
    router.post("/editor/preview", this::preview);
    router.get("/editor/completions", this::complete);
  }

  private void open(Visit visit) {
    String path = visit.http().queryParam("file");
    Document document = visit.document(resource -> resource.path().equals(path));
    Resource resource =
        path == null || path.isEmpty() ? null : Document.resource(document.resources(), path);
    if (resource != null && (resource.binary() || resource.size() > Limits.MARKDOWN_SIZE)) {
      throw Failure.invalid(
          "file",
          "This file is binary or too large for the editor. Change it with skillstream clone and"
              + " update.");
    }
    show(visit, document.vault(), Draft.of(document, path != null, resource), null, null);
  }

  private void create(Visit visit) {
    VaultView vault = visit.vault();
    Draft draft = Draft.submitted(visit, "");
    try {
      NewSkill skill =
          new NewSkill(
              draft.slug(),
              draft.name(),
              draft.description(),
              draft.stored(),
              allowing(visit, "{}"),
              null,
              null,
              null,
              null,
              null,
              vault.id());
      if (asks(visit, vault, draft, skillWrites.doubtsAbout(visit.intent(), skill))) {
        return;
      }
      visit.redirect(Urls.skill(skillWrites.create(visit.intent(), skill).getIds().get(0)));
    } catch (Failure failure) {
      show(visit, vault, draft, failure, null);
    }
  }

  private void save(Visit visit) {
    HistoryQueries.Version skill = visit.lastVersion();
    Draft draft = Draft.submitted(visit, skill.skillId());
    VaultView vault = visit.vault(skill.vaultId());
    Draft theirs = null;
    try {
      Document current = visit.document(resource -> resource.id().equals(draft.resourceId()));
      Resource resource =
          current.resources().stream()
              .filter(known -> known.id().equals(draft.resourceId()))
              .findAny()
              .orElse(null);
      theirs = Draft.of(current, draft.isFile(), resource);
      SkillPatch patch =
          patch(draft, current, resource, allowing(visit, current.skill().frontmatter()));
      if (asks(visit, vault, draft, skillWrites.doubtsAbout(visit.intent(), skill.node(), patch))) {
        return;
      }
      Outcome outcome = skillWrites.update(visit.intent(draft.version()), skill.node(), patch);
      visit.redirect(
          draft.isFile() ? Urls.file(skill.skillId(), draft.path()) : Urls.saved(visit, outcome));
    } catch (Failure failure) {
      // Having seen the other version, the author's next save is meant to replace it.
      boolean conflict = theirs != null && theirs.version() != draft.version();
      show(
          visit,
          vault,
          theirs != null ? draft.from(theirs.version()) : draft,
          failure,
          conflict ? theirs : null);
    }
  }

  /** The frontmatter with what the author has just allowed; null if that is nothing. */
  private static @Nullable ObjectNode allowing(Visit visit, String frontmatter) {
    List<String> allowed = visit.words("allowed");
    return allowed.isEmpty()
        ? null
        : Allowances.with((ObjectNode) Json.parse(frontmatter), allowed);
  }

  /** Shows the editor again if there is something to ask before the text goes into the log. */
  private static boolean asks(Visit visit, VaultView vault, Draft draft, Doubts doubts) {
    Doubts open = visit.unanswered(doubts);
    if (!open.found().isEmpty()) {
      visit.http().status(400);
      visit.show(
          "edit",
          vault,
          Map.of("draft", draft, "problems", List.of(), "theirs", List.of(), "doubts", open));
    }
    return !open.found().isEmpty();
  }

  private static SkillPatch patch(
      Draft draft,
      Document current,
      @Nullable Resource resource,
      @Nullable ObjectNode frontmatter) {
    if (!draft.isFile()) {
      return new SkillPatch(
          draft.slug(),
          draft.name(),
          Draft.withLineEndsOf(current.skill().description(), draft.description()),
          Draft.withLineEndsOf(current.markdown().value(), draft.stored()),
          frontmatter,
          null,
          null,
          null,
          null,
          null,
          null);
    }
    String text =
        Draft.withLineEndsOf(
            resource == null ? "" : current.textOf(resource).value(), draft.stored());
    ResourceInput file =
        new ResourceInput(
            resource == null ? null : resource.id(), draft.path(), null, text, null, null, null);
    return new SkillPatch(
        null, null, null, null, frontmatter, null, null, null, null, List.of(file), null);
  }

  private void show(
      Visit visit,
      VaultView vault,
      Draft draft,
      @Nullable Failure failure,
      @Nullable Draft theirs) {
    if (failure == null && !visit.mayWrite(vault.id()) && !visit.mayPropose(vault.id())) {
      throw new Failure(
          Failure.Kind.FORBIDDEN,
          "This vault is read-only for you. Duplicate the skill into your own vault to change it.");
    }
    visit
        .http()
        .status(
            failure == null
                ? 200
                : failure.kind() == Failure.Kind.STALE_VERSION ? 409 : Statuses.of(failure));
    List<Failure.Detail> problems =
        failure == null
            ? List.of()
            : failure.details().isEmpty()
                ? List.of(Failure.Detail.of("", failure.getMessage()))
                : failure.details().stream()
                    .filter(detail -> theirs == null || !"expectedVersion".equals(detail.field()))
                    .toList();
    visit.show(
        "edit",
        vault,
        Map.of("draft", draft, "problems", problems, "theirs", Stream.ofNullable(theirs).toList()));
  }

  private void preview(Visit visit) {
    Draft draft = Draft.submitted(visit, visit.field("skillId"));
    String file = draft.isFile() ? draft.path() : Drafts.MAIN_FILE;
    Text text = Text.scanned(draft.stored());
    Set<String> own =
        visit.read(
            reading ->
                draft.skillId().isEmpty()
                    ? Set.of()
                    : reading.files(reading.skill(draft.skillId(), null)).stream()
                        .map(Resource::path)
                        .collect(Collectors.toSet()));
    Map<String, Target> targets =
        visit.read(
            reading -> {
              reading.budget().reserve((long) Visit.PAGE_GROWTH * text.value().length());
              return Document.targetsOf(reading, List.of(text));
            });
    String html = Markdown.in(draft.skillId(), file, own).html(text, targets, reads.budget());
    visit.http().contentType("text/html; charset=utf-8").result(html.getBytes(UTF_8));
  }

  private void complete(Visit visit) {
    String skillId = visit.parameter("skill");
    Answers.json(
        visit.http(),
        200,
        visit.read(
            reading -> {
              List<Completion> found =
                  new SkillLists(reading)
                      .complete(
                          visit.parameter("q"),
                          visit.caller().scope(visit.http().queryParam("vault")),
                          skillId,
                          10);
              Map<String, NamedNode> nodes =
                  reading.nodes(found.stream().map(Completion::id).toList());
              return found.stream()
                  .map(
                      item -> {
                        Target target = Document.targetOf(requireNonNull(nodes.get(item.id())));
                        return Map.of(
                            "id",
                            item.id(),
                            "token",
                            target.type().token(item.id()),
                            "name",
                            NamedForm.nameOf(target, skillId),
                            "label",
                            item.label(),
                            "subtitle",
                            item.vault().slug() + " / " + item.subtitle());
                      })
                  .toList();
            }));
  }
}

package dev.skillstream.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.http.Answers;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.NamedForm;
import dev.skillstream.mentions.Target;
import dev.skillstream.message.Completion;
import dev.skillstream.query.NamedNode;
import dev.skillstream.query.Resource;
import dev.skillstream.read.Reads;
import dev.skillstream.report.Wording;
import dev.skillstream.screening.Allowances;
import dev.skillstream.screening.Screen;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.SkillLists;
import dev.skillstream.skill.Text;
import dev.skillstream.skill.TypedMentions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the editor asks for while someone types: its preview with findings, and completions. */
record EditorHints(Reads reads) {
  /** Something about one line. */
  record Remark(int line, String message) {}

  /** The findings are in the order of their lines. */
  record Previewed(String html, List<Remark> findings) {}

  void mount(Router router) {
    router.guarded("/editor/preview", this::preview);
    router.get("/editor/completions", this::complete);
  }

  private void preview(Visit visit) {
    Draft draft = Draft.submitted(visit, visit.field("skillId"));
    Document base = draft.base(visit);
    TypedMentions typed = draft.mentions(visit, visit.field("vault"), base);
    List<Remark> findings = new ArrayList<>();
    Stream.concat(typed.refusals().stream(), typed.remarks().stream())
        .forEach(
            one ->
                findings.add(
                    new Remark(
                        requireNonNull(one.line()),
                        one.mention()
                            + ": "
                            + one.message()
                            + ". To mend it, "
                            + one.fix()
                            + ".")));
    Set<String> allowed = base == null ? Set.of() : Allowances.in(base.skill().frontmatter());
    Screen.scan(draft.text().getBytes(UTF_8), seen -> !allowed.contains(seen.fingerprint()))
        .forEach(
            seen ->
                findings.add(
                    new Remark(
                        seen.line(),
                        "This line holds " + seen.what() + "; " + seen.remedy() + ".")));
    String html = "";
    if (Mentions.isScanned(draft.file())) {
      Text text = Text.scanned(typed.stored());
      Map<String, Target> targets =
          visit.read(
              reading -> {
                reading.budget().reserve((long) Visit.PAGE_GROWTH * text.value().length());
                return Document.targetsOf(reading, List.of(text));
              });
      for (Mention mention : text.mentions()) {
        if (mention.form() == Mention.Form.MALFORMED
            || (mention.form() == Mention.Form.PERSISTED
                && !targets.containsKey(mention.value()))) {
          findings.add(
              new Remark(
                  mention.line(),
                  Wording.cut(mention.writtenIn(text.value()), 80)
                      + " leads to no skill or file."));
        }
      }
      Set<String> own =
          base == null
              ? Set.of()
              : base.resources().stream().map(Resource::path).collect(Collectors.toSet());
      html =
          Markdown.in(draft.skillId(), draft.file(), own, List.of())
              .html(text, targets, reads.budget());
    }
    Answers.json(
        visit.http(),
        200,
        new Previewed(
            html,
            findings.stream()
                .sorted(Comparator.comparingInt(Remark::line))
                .limit(Screen.LISTED)
                .toList()));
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

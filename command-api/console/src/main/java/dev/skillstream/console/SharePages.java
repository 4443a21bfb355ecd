package dev.skillstream.console;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Secrets;
import dev.skillstream.http.Answers;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.message.Bundle;
import dev.skillstream.message.Failure;
import dev.skillstream.message.VaultView;
import dev.skillstream.read.Reads;
import dev.skillstream.share.AgentFiles;
import dev.skillstream.share.Shares;
import dev.skillstream.skill.Text;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Making and revoking share links, and what one shows to anyone who has it. */
record SharePages(Reads reads, Shares shares) {
  void mount(Router router) {
    router.get("/vaults/{vault}/shares", this::list);
    router.post("/vaults/{vault}/shares", this::create);
    router.post(
        "/vaults/{vault}/shares/{id}/revoke",
        visit -> {
          shares.revoke(visit.intent(), visit.http().pathParam("id"));
          return visit.done(
              Urls.vault(visit.vault().slug()) + "/shares",
              "That link no longer serves this vault's skills.");
        });
    router.open(
        HandlerType.GET, "/share/{secret}", http -> show(router, http, null, Drafts.MAIN_FILE));
    router.open(
        HandlerType.GET,
        "/share/{secret}/resources/{skill}/<path>",
        http -> show(router, http, http.pathParam("skill"), http.pathParam("path")));
    router.open(
        HandlerType.GET,
        "/share/{secret}/raw/{skill}/<path>",
        http -> {
          Shares.Opened share = shares.open(http.pathParam("secret"));
          String path = http.pathParam("path");
          Bundle.Entry skill = share.inFolder(http.pathParam("skill"));
          byte[] bytes = share.files(skill).bytes(path);
          if (path.equals(Drafts.MAIN_FILE) && http.method().equals(HandlerType.GET)) {
            shares.downloaded(share, skill);
          }
          Answers.file(http, path, BrowsePages.downloadTypeOf(path), bytes);
        });
  }

  /** With the parameter {@code skill} or {@code whole}, it shows what such a link would serve. */
  private void list(Visit visit) {
    VaultView vault = visit.vault();
    String skill = visit.parameter("skill").strip();
    boolean whole = !visit.parameter("whole").isEmpty();
    Preview<Bundle> preview =
        skill.isEmpty() && !whole
            ? Preview.none()
            : visit.preview(
                () -> shares.preview(visit.caller(), vault.id(), root(visit, skill, whole)));
    Bundle bundle = preview.plan();
    visit.show(
        "shares",
        vault,
        Map.of(
            "skill",
            whole ? "" : skill,
            "preview",
            preview,
            "seen",
            bundle == null ? "" : seen(bundle),
            "shares",
            shares.list(visit.caller(), vault.id())));
  }

  private Reply create(Visit visit) {
    VaultView vault = visit.vault();
    String skill = visit.field("skill").strip();
    boolean whole = !visit.field("whole").isEmpty();
    String skillId = root(visit, skill, whole);
    visit.requireSeen(
        seen(shares.preview(visit.caller(), vault.id(), skillId)),
        "What this link would serve has changed meanwhile");
    Shares.Created created =
        shares.create(
            visit.intent(), vault.id(), skillId, !visit.field("live").isEmpty(), visit.expiry());
    return new Reply.Done(
        Urls.vault(vault.slug()) + "/shares" + (whole ? "" : "?skill=" + Urls.query(skill)),
        new Flash(
            "Created a link to %s, listed as %.8s."
                .formatted(whole ? "the whole vault" : skill, created.id()),
            "",
            "",
            Answers.shareUrl(visit.http(), created.secret())));
  }

  /** Null for the whole vault, which must be asked for: an empty field never means it. */
  private static @Nullable String root(Visit visit, String skill, boolean whole) {
    if (!whole && skill.isEmpty()) {
      throw Failure.invalid("skill", "Name the skill to share");
    }
    return whole ? null : visit.read(reading -> reading.skill(skill, visit.vault().id())).id();
  }

  private static String seen(Bundle bundle) {
    return Secrets.hash(
        bundle.skills().stream()
            .map(one -> one.id() + one.version())
            .collect(Collectors.joining()));
  }

  private void show(Router router, Context http, @Nullable String folder, String path) {
    Shares.Opened share = shares.open(http.pathParam("secret"));
    if (share.bundle().skills().isEmpty()) {
      throw new Failure(Failure.Kind.NOT_FOUND, "The shared vault has no skills");
    }
    Bundle.Entry skill = folder == null ? share.bundle().skills().get(0) : share.inFolder(folder);
    AgentFiles files = share.files(skill);
    String base = "/share/" + Ids.normal(http.pathParam("secret"));
    String name = requireNonNull(share.folders().get(skill.id()));
    if (!files.sizes().containsKey(path)) {
      throw Failure.notFound("File");
    }
    String text =
        files.sizes().getOrDefault(path, 0L) > Limits.MARKDOWN_SIZE + Limits.JSON_SIZE
            ? null
            : Contents.textOf(files.bytes(path));
    boolean markdown = text != null && path.endsWith(".md");
    Markdown renderer =
        new Markdown(
            skill.id(),
            name + "/" + path,
            place ->
                share.folders().containsValue(place.split("/", 2)[0])
                    ? base
                        + "/resources/"
                        + FilePaths.urlEncoded(
                            place.contains("/") ? place : place + "/" + Drafts.MAIN_FILE)
                    : null,
            null);
    String body =
        text == null
            ? ""
            : text.substring(path.equals(Drafts.MAIN_FILE) ? FrontmatterBlock.end(text) : 0);
    Visit.render(
        http,
        router.templates(),
        "shared",
        Frame.NO_ONE,
        Map.of(
            "share",
            share,
            "skill",
            skill,
            "base",
            base,
            "url",
            Answers.origin(http) + base,
            "path",
            path,
            "paths",
            List.copyOf(files.sizes().keySet()),
            "html",
            markdown ? renderer.html(new Text(body, List.of()), Map.of(), reads.budget()) : "",
            "text",
            markdown ? "" : body));
  }
}

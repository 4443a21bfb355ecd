package dev.skillstream.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Secrets;
import dev.skillstream.link.NamedLinks;
import dev.skillstream.message.DeprecationNote;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Invitation;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.VaultView;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Resource;
import dev.skillstream.read.Deprecations;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.Document;
import dev.skillstream.value.VaultType;
import dev.skillstream.vault.Invitations;
import dev.skillstream.vault.SettingChanges;
import dev.skillstream.wire.Words;
import dev.skillstream.write.Doubts;
import dev.skillstream.write.Intent;
import dev.skillstream.write.Submissions;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One request for a page, by someone who is signed in. */
record Visit(
    Context http,
    Reads reads,
    Submissions submissions,
    Invitations invitations,
    TemplateEngine templates,
    Caller caller,
    String token) {
  private static final String PROPOSING = "proposing";

  static final int PAGE_GROWTH = 8;
  static final String COOKIE = "skillstream_session";

  /**
   * Known only to pages that were served to this session, since no other site can read its cookie.
   */
  String csrf() {
    return Secrets.hash("csrf " + token);
  }

  <T> T read(Function<Reading, T> queries) {
    return reads.read(caller, queries);
  }

  <T> T readNamed(Function<Reading, T> queries) {
    return reads.readNamed(caller, queries);
  }

  /**
   * The first places where other skills name this one, or with {@code outgoing} where it names
   * them.
   */
  List<NamedReference> namedReferences(Document document, boolean outgoing) {
    return readNamed(reading -> new NamedLinks(reading).of(document.skill(), outgoing, null, 1_000))
        .items();
  }

  /** Of the skill in the path, even a deleted one. */
  Optional<DeprecationNote> deprecation() {
    HistoryQueries.Version last = lastVersion();
    return read(reading -> Optional.ofNullable(new Deprecations(reading).of(last)));
  }

  /** For a preview, which someone who can only propose gets too. */
  Intent dryRun() {
    Intent intent = new Intent(caller, null, null, true, null);
    String vault =
        !parameter("in").isEmpty()
            ? parameter("in")
            : http.pathParamMap().containsKey("vault") ? vault().id() : lastVersion().vaultId();
    return !mayWrite(vault) && mayPropose(vault) ? intent.proposing("") : intent;
  }

  Intent intent() {
    return intent(null);
  }

  /**
   * A form that was sent with its button Propose opens a proposal, and {@link #redirect} then leads
   * there. So does the answer to a question that such a form raised.
   */
  Intent intent(@Nullable Integer expectedVersion) {
    Intent intent = new Intent(caller, null, null, false, expectedVersion);
    boolean answers = !words("accepted").isEmpty() || !words("allowed").isEmpty();
    if (!field("propose").isEmpty() || (answers && !field("proposed").isEmpty())) {
      intent = intent.proposing(field("title"));
      http.attribute(PROPOSING, intent);
    }
    return intent;
  }

  boolean mayWrite(String vault) {
    return !caller.readOnly()
        && caller.vault(vault).manages()
        && !read(reading -> SettingChanges.of(reading, vault)).requiresReview();
  }

  /** In their own vault, only someone who cannot write is offered it. */
  boolean mayPropose(String vault) {
    String type = caller.vault(vault).type();
    return caller.proposeOnly()
        ? !type.equals(Words.of(VaultType.SYSTEM_DEFAULT))
        : !caller.readOnly() && type.equals(Words.of(VaultType.ENTERPRISE));
  }

  /** The skill in the path, even a deleted one. */
  HistoryQueries.Version lastVersion() {
    return read(reading -> reading.lastVersion(http.pathParam("id"), null));
  }

  /** Also holds room for the page that is made of it. */
  Document document(Predicate<Resource> withText) {
    return read(
        reading -> {
          Document document =
              Document.load(reading, reading.skill(http.pathParam("id"), null), withText);
          reading.budget().reserve((long) PAGE_GROWTH * reading.budget().loaded());
          return document;
        });
  }

  VaultView vault(@Nullable String reference) {
    return VaultView.of(caller.vault(reference));
  }

  /** A form field, with the line ends that browsers add made plain. */
  String field(String name) {
    return requireNonNullElse(http.formParam(name), "").replace("\r\n", "\n");
  }

  /** What is left to ask about, unless the form says that its author has seen all of it. */
  Doubts unanswered(Doubts doubts) {
    return !doubts.refused() && words("accepted").containsAll(doubts.fingerprints())
        ? Doubts.NONE
        : doubts;
  }

  /** A form field that is a list with spaces. */
  List<String> words(String name) {
    return field(name).isBlank() ? List.of() : List.of(field(name).strip().split(" "));
  }

  String parameter(String name) {
    return requireNonNullElse(http.queryParam(name), "");
  }

  static int number(String text, String name) {
    if (!text.matches("\\d{1,9}")) {
      throw Failure.invalid(name, name + " must be a whole number");
    }
    return Integer.parseInt(text);
  }

  Frame frame(String vault) {
    Intent proposing = http.attribute(PROPOSING);
    return new Frame(
        caller.user().name(),
        csrf(),
        caller.vaults().values().stream()
            .map(VaultView::of)
            .sorted(
                Comparator.comparing(view -> !view.id().equals(caller.user().personalVaultId())))
            .toList(),
        vault,
        caller.user().admin(),
        openInvitations().size(),
        !vault.isEmpty() && mayWrite(vault),
        !vault.isEmpty() && mayPropose(vault),
        proposing == null ? null : proposing.proposal());
  }

  /** Those that can still be answered. */
  List<Invitation> openInvitations() {
    return invitations.mine(caller);
  }

  /** The vault in the path. */
  VaultView vault() {
    return vault(http.pathParam("vault"));
  }

  /** A form's number of days from now; null if it is empty. */
  @Nullable Instant expiry() {
    return field("days").isEmpty()
        ? null
        : Instant.now().plus(Duration.ofDays(number(field("days"), "days")));
  }

  void show(String page, String vault, Map<String, ?> values) {
    render(http, templates, page, frame(vault), values);
  }

  /** A page about a vault, which its template gets as {@code vault}. */
  void show(String page, VaultView vault, Map<String, ?> values) {
    show(page, vault.slug(), with(values, "vault", vault));
  }

  /** A page about a skill, which its template gets as {@code document}. */
  void show(String page, Document document, Map<String, ?> values) {
    show(page, document.vault().slug(), with(values, "document", document));
  }

  void redirect(String path) {
    Intent proposing = http.attribute(PROPOSING);
    http.redirect(
        proposing == null ? path : Urls.proposal(submissions.proposalOf(proposing)),
        HttpStatus.SEE_OTHER);
  }

  static void render(
      Context http, TemplateEngine templates, String page, Frame frame, Map<String, ?> values) {
    StringOutput html = new StringOutput();
    templates.render(page + ".jte", with(values, "frame", frame), html);
    http.contentType("text/html; charset=utf-8").result(html.toString().getBytes(UTF_8));
  }

  private static Map<String, Object> with(Map<String, ?> values, String name, Object value) {
    Map<String, Object> all = new HashMap<>(values);
    all.put(name, value);
    return all;
  }
}

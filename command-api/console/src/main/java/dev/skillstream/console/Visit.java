package dev.skillstream.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Secrets;
import dev.skillstream.diff.MarkedDiff;
import dev.skillstream.history.Activities;
import dev.skillstream.history.MentionNames;
import dev.skillstream.http.Statuses;
import dev.skillstream.json.Json;
import dev.skillstream.link.NamedLinks;
import dev.skillstream.mentions.FilePaths;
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
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
  private static final String INTENT = "intent";
  private static final String KEY = "key";

  static final String HTML = "text/html; charset=utf-8";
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

  /**
   * The idempotency key of this request: the same if its form is sent again with the same input.
   */
  String key() {
    String key = http.attribute(KEY);
    if (key == null) {
      Map<String, List<String>> input = new TreeMap<>(http.formParamMap());
      input.remove("csrf");
      input.putIfAbsent(KEY, List.of(Secrets.random(18)));
      key =
          Secrets.hash(
              Json.MAPPER
                  .valueToTree(List.of(caller.id(), http.path(), http.queryParamMap(), input))
                  .toString());
      http.attribute(KEY, key);
    }
    return key;
  }

  Intent intent() {
    return intent(null);
  }

  Intent intent(@Nullable Integer expectedVersion) {
    return step("", expectedVersion);
  }

  /**
   * For a form that sends several commands, each of which needs a key of its own. A form that was
   * sent with its button Propose opens a proposal, and {@link #done} then leads there.
   */
  Intent step(String name, @Nullable Integer expectedVersion) {
    Intent intent = new Intent(caller, key() + name, null, false, expectedVersion);
    intent = proposes() ? intent.proposing(field("title")) : intent;
    http.attribute(INTENT, intent);
    return intent;
  }

  boolean proposes() {
    return !field("propose").isEmpty();
  }

  /**
   * Refuses a form whose page showed another state than {@code now}. The script then reloads it.
   */
  void requireSeen(Object now, String whatChanged) {
    if (!field("seen").isEmpty() && !field("seen").equals(now.toString())) {
      throw new Failure(Failure.Kind.STALE_VERSION, whatChanged);
    }
  }

  /** The skill in the path, which must be at the version that the form's page showed. */
  HistoryQueries.Version seenVersion() {
    HistoryQueries.Version last = lastVersion();
    requireSeen(
        last.version(), last.actorName() + " has " + last.action() + " this skill meanwhile");
    return last;
  }

  /** A form's success. It offers Undo if its last command can be taken back. */
  Reply.Done done(String location, String text) {
    Intent intent = http.attribute(INTENT);
    if (intent != null && intent.proposal() != null) {
      return new Reply.Done(
          Urls.proposal(submissions.proposalOf(intent)),
          Flash.of("Proposed. Nothing changes until a writer of the vault approves it."));
    }
    HistoryQueries.Logged logged =
        intent == null ? null : submissions.logged(caller, requireNonNull(intent.key()));
    String undo =
        logged != null
                && caller.canRead(logged.vaultId())
                && read(reading -> new Activities(reading).of(logged.vaultId(), logged.sequence()))
                    .undoable()
            ? Urls.vault(vault(logged.vaultId()).slug()) + "/undo/" + logged.sequence()
            : "";
    return new Reply.Done(location, new Flash(text, "", undo, ""));
  }

  /** A question whose buttons keep the answers that the form has given so far. */
  Reply.Question ask(int status, String template, Map<String, ?> values) {
    return new Reply.Question(
        status,
        template,
        with(
            values,
            "earlier",
            Stream.of("propose", "resolve", "accepted", "breaks")
                .filter(name -> !field(name).isEmpty())
                .map(name -> "&" + name + "=" + Urls.query(field(name)))
                .collect(Collectors.joining())));
  }

  /** Null if there is nothing to ask, or the form says that its author has seen all of it. */
  Reply.@Nullable Question askAbout(Doubts doubts, boolean mayAllow) {
    return doubts.found().isEmpty()
            || (!doubts.refused() && words("accepted").containsAll(doubts.fingerprints()))
        ? null
        : ask(
            400,
            "part/doubts",
            Map.of("doubts", doubts, "proposed", proposes(), "mayAllow", mayAllow));
  }

  /** Any unified diff, as the pages show it. */
  MarkedDiff diff(String unified) {
    return MarkedDiff.of(read(reading -> MentionNames.in(reading, unified)));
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

  /**
   * A form field, with the line ends that browsers add made plain. A button that answers a question
   * has several in its value, which is written like a query.
   */
  String field(String name) {
    return Stream.of(requireNonNullElse(http.formParam("choice"), "").split("&"))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> FilePaths.decode(pair.substring(name.length() + 1).replace('+', ' ')))
        .findFirst()
        .orElseGet(() -> requireNonNullElse(http.formParam(name), "").replace("\r\n", "\n"));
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
    return frame(vault, Flash.NONE);
  }

  private Frame frame(String vault, Flash flash) {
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
        caller.readOnly(),
        caller.vaultLimited(),
        !vault.isEmpty() && mayWrite(vault),
        !vault.isEmpty() && mayPropose(vault),
        http.path().equals("/search") ? parameter("q") : "",
        flash);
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
    render(http, templates, page, frame(vault, Flash.take(http, token)), values);
  }

  /** What a page previews, or why that cannot be done, which it then shows by its form. */
  <T> Preview<T> preview(Supplier<T> dryRun) {
    try {
      return new Preview<>(dryRun.get(), Refusal.NONE);
    } catch (Failure failure) {
      http.status(Statuses.of(failure));
      return new Preview<>(null, Refusal.of(failure));
    }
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
    http.redirect(path, HttpStatus.SEE_OTHER);
  }

  static void render(
      Context http, TemplateEngine templates, String page, Frame frame, Map<String, ?> values) {
    http.contentType(HTML).result(html(templates, page, frame, values).getBytes(UTF_8));
  }

  static String html(TemplateEngine templates, String page, Frame frame, Map<String, ?> values) {
    StringOutput html = new StringOutput();
    templates.render(page + ".jte", with(values, "frame", frame), html);
    return html.toString();
  }

  private static Map<String, Object> with(Map<String, ?> values, String name, Object value) {
    Map<String, Object> all = new HashMap<>(values);
    all.put(name, value);
    return all;
  }
}

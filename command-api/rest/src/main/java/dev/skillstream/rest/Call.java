package dev.skillstream.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.history.Commits;
import dev.skillstream.http.Answers;
import dev.skillstream.http.Bodies;
import dev.skillstream.json.Binder;
import dev.skillstream.json.Json;
import dev.skillstream.message.Effect;
import dev.skillstream.message.Failure;
import dev.skillstream.message.ProposalMessages;
import dev.skillstream.message.Receipt;
import dev.skillstream.message.SkillView;
import dev.skillstream.message.TimeInput;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.HistoryQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.SkillViews;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.skill.Targets;
import dev.skillstream.wire.Contents;
import dev.skillstream.write.Intent;
import dev.skillstream.write.Submissions;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One authenticated REST request, with its inputs bound. */
public final class Call {
  private static final Pattern VERSION_TAG = Pattern.compile("(?:W/)?\"?(\\d{1,9})\"?");

  private static final Pattern MINIMAL =
      Pattern.compile("(?i)(?:^|,)\\s*return\\s*=\\s*\"?minimal\"?\\s*(?:[,;]|$)");
  private static final int DEFAULT_PAGE = 100;

  // A proxy such as nginx takes 4 KiB of headers.
  private static final int WARNING_HEADERS = 5;
  private static final int WARNING_LENGTH = 400;

  final Context http;
  final Caller caller;
  private final Services services;
  private final Object query;
  private final JsonNode rawBody;
  private final @Nullable Object body;
  private final boolean minimal;
  private @Nullable Intent intent;
  private List<Outcome> firstTry = List.of();

  /** What any call may need to find its caller, its skill, its first try and its answer. */
  record Services(
      Callers callers,
      Reads reads,
      Targets targets,
      Submissions submissions,
      SkillWrites skillWrites) {}

  Call(Route route, Context http, Services services, Bodies bodies) {
    this.http = http;
    this.services = services;
    minimal =
        route.hasReceipt()
            && !"true".equals(http.queryParam("dryRun"))
            && !proposes()
            && Collections.list(http.req().getHeaders("Prefer")).stream()
                .anyMatch(MINIMAL.asPredicate());
    // Before the body, so that no stranger makes the server read one.
    caller = services.callers.authenticate(Answers.bearer(http));
    if (!route.isOpenToReaders()) {
      if (proposes() || route.isOpenToProposers()) {
        caller.requireProposer();
      } else {
        caller.requireWriter();
      }
    }
    if (http.queryParam("propose") != null
        && !(route.isProposable()
            && requireNonNull(http.queryParam("propose")).matches("true|false"))) {
      throw Failure.invalid(
          "propose",
          route.isProposable()
              ? "propose must be true or false"
              : "only changes to skills, files and links can be proposed");
    }
    ObjectNode parameters = Json.object();
    http.queryParamMap()
        .forEach((name, values) -> parameters.put(name, values.isEmpty() ? "" : values.get(0)));
    if (route.isProposable()) {
      parameters.remove(
          http.queryParam("propose") == null ? List.of() : List.of("propose", "title"));
    }
    query = Binder.bind(parameters, route.query(), Binder.Mode.QUERY, this::moment);
    Class<?> bodyType = route.body();
    JsonNode given =
        bodyType == null ? MissingNode.getInstance() : bodies.json(http, Json.BODY_SIZE);
    rawBody = given.isMissingNode() ? Json.object() : given;
    body = bodyType == null ? null : Binder.bind(rawBody, bodyType, Binder.Mode.STRICT, Call::time);
  }

  private static @Nullable Instant time(String text) {
    return TimeInput.parse(text, ZoneOffset.UTC, Instant.now());
  }

  /** A time, or a commit of the vault or the skill that the request is about. */
  private @Nullable Instant moment(String text) {
    Function<String, @Nullable String> given =
        name -> http.pathParamMap().getOrDefault(name, http.queryParam(name));
    if (text.equals("start")) {
      return Instant.EPOCH;
    }
    return !text.startsWith(TimeInput.GIT)
        ? time(text)
        : read(
            reading ->
                new Commits(reading)
                    .timeOf(
                        text.substring(TimeInput.GIT.length()),
                        given.apply("vault"),
                        given.apply("skill")));
  }

  static int pageSize(@Nullable Integer limit) {
    return requireNonNullElse(limit, DEFAULT_PAGE);
  }

  <T> T query(Class<T> type) {
    return type.cast(query);
  }

  <T> T body(Class<T> type) {
    return type.cast(requireNonNull(body));
  }

  String path(String name) {
    return http.pathParam(name);
  }

  <T> T read(Function<Reading, T> queries) {
    return services.reads.read(caller, queries);
  }

  /** Waits for the index of names only if it is needed. */
  <T> T read(@Nullable Boolean named, Function<Reading, T> queries) {
    return Objects.equals(named, true) ? services.reads.readNamed(caller, queries) : read(queries);
  }

  /** The outcome of the first try, if this is a retry. */
  Optional<Outcome> firstTry() {
    intent();
    return firstTry.stream().reduce((earlier, later) -> later);
  }

  /** The skill in the path. */
  Skill skill(Reading reading) {
    return reading.skill(path("skill"), http.queryParam("vault"));
  }

  /** The skill in the path, even if deleted. */
  HistoryQueries.Version lastVersion() {
    return read(reading -> reading.lastVersion(path("skill"), http.queryParam("vault")));
  }

  /** The skill in the path, for a write. */
  HistoryQueries.Version target() {
    return services.targets.of(intent(), path("skill"), http.queryParam("vault"), false);
  }

  /** The same, where a deleted namesake could be meant. */
  HistoryQueries.Version onlyTarget() {
    return services.targets.of(intent(), path("skill"), http.queryParam("vault"), true);
  }

  /**
   * Writes, unless this is a retry: then its first try's outcome, of the last step, is the answer.
   */
  Outcome once(Function<Intent, Outcome> write) {
    return warned(firstTry().orElseGet(() -> write.apply(intent())));
  }

  /** Not every answer has a field for warnings, so the first few findings go into headers too. */
  Outcome warned(Outcome outcome) {
    services.skillWrites.findingsOf(outcome).stream()
        .limit(WARNING_HEADERS)
        .forEach(
            warning ->
                http.res()
                    .addHeader(
                        "Skillstream-Warning",
                        warning
                            .substring(0, Math.min(warning.length(), WARNING_LENGTH))
                            .replaceAll("[^ -~]", "?")));
    return outcome;
  }

  /** The id of the vault in the path. */
  String vaultId() {
    return caller.vault(path("vault")).id();
  }

  /** Also refuses a key that another request has used. */
  Intent intent() {
    if (intent == null) {
      String key = http.header("Idempotency-Key");
      boolean keyed = key != null && !key.isEmpty();
      intent =
          new Intent(
              caller,
              keyed ? key : null,
              keyed ? requestHash() : null,
              "true".equals(http.queryParam("dryRun")),
              expectedVersion(),
              minimal);
      intent =
          proposes() ? intent.proposing(requireNonNullElse(http.queryParam("title"), "")) : intent;
      firstTry = keyed ? services.submissions.firstTry(intent) : List.of();
    }
    return intent;
  }

  /** The answer in place of the route's own, if the request has opened a proposal. */
  Optional<ProposalMessages.Opened> opened() {
    return proposes() && !intent().onlyChecks()
        ? Optional.of(new ProposalMessages.Opened(services.submissions.proposalOf(intent())))
        : Optional.empty();
  }

  private boolean proposes() {
    return "true".equals(http.queryParam("propose"));
  }

  /** The answer to a deletion. */
  Object deleted(Outcome outcome) {
    return minimal ? receipt(outcome) : services.skillWrites.deletion(caller, outcome);
  }

  private Receipt receipt(Outcome outcome) {
    Receipt receipt = services.skillWrites.receipt(caller, outcome);
    http.header("Preference-Applied", "return=minimal")
        .header("ETag", "\"" + receipt.version() + "\"");
    return receipt;
  }

  Effect effect(Outcome outcome) {
    return services.skillWrites.effect(caller, outcome);
  }

  /** The answer to a write that leaves a skill: that skill, or for a dry run what would happen. */
  Object written(Outcome outcome) {
    if (minimal) {
      return receipt(outcome);
    }
    return intent().dryRun()
        ? effect(outcome)
        : services
            .skillWrites
            .result(caller, outcome, this::tagged)
            .with(services.skillWrites.warningsOf(caller, outcome));
  }

  SkillView tagged(Document document) {
    http.header("ETag", "\"" + document.skill().version() + "\"");
    return SkillViews.of(document);
  }

  private String requestHash() {
    try (DigestOutputStream digest =
        new DigestOutputStream(
            OutputStream.nullOutputStream(), MessageDigest.getInstance("SHA-256"))) {
      digest.write(
          (http.method() + " " + http.path() + (proposes() ? " proposed" : "")).getBytes(UTF_8));
      Json.MAPPER.writeValue(digest, rawBody);
      return HexFormat.of().formatHex(digest.getMessageDigest().digest())
          + ":"
          + Contents.hash((http.queryParam("vault") + " " + expectedVersion()).getBytes(UTF_8))
              .substring(0, 16);
    } catch (IOException | NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private @Nullable Integer expectedVersion() {
    String tag = http.header("If-Match");
    if (tag == null || tag.equals("*")) {
      return null;
    }
    Matcher version = VERSION_TAG.matcher(tag.strip());
    if (!version.matches()) {
      throw Failure.invalid("If-Match", "If-Match must be one ETag of this skill, such as \"3\"");
    }
    return Integer.valueOf(version.group(1));
  }
}

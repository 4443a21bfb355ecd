package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillstream.screening.Screen;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A request that cannot be served, with what the caller should be told. Each protocol words it. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Kind kind;
  private final transient List<Detail> details;
  private final @Nullable String commandId;

  private transient @Nullable Sought sought;

  /** The slug that was not found, for which the store may suggest others. */
  public record Sought(String slug, Set<String> vaultIds) {}

  /** Why. */
  public enum Kind {
    INVALID,
    UNAUTHORIZED,
    FORBIDDEN,
    NOT_FOUND,
    METHOD_NOT_ALLOWED,
    CONFLICT,
    PURGED,
    STALE_VERSION,
    TOO_LARGE,
    UNSUPPORTED_MEDIA_TYPE,
    KEY_REUSED,
    OVERLOADED,
    INTERNAL,
    UNAVAILABLE,
    OUTCOME_UNKNOWN
  }

  /** One thing that is wrong: where, what, and how to mend it. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Detail(
      String message,
      @Nullable String field,
      @Nullable String file,
      @Nullable Integer line,
      @Nullable String mention,
      @Nullable String fix) {
    /** Errors end up in logs and in models' contexts, so none may quote a secret. */
    public Detail {
      message = Screen.masked(message);
      file = file == null ? null : Screen.masked(file);
      mention = mention == null ? null : Screen.masked(mention);
    }

    public static Detail of(String field, String message) {
      return new Detail(message, field, null, null, null, null);
    }

    /** On one line, with its place. */
    public String sentence() {
      return (file == null ? "" : file + (line == null ? "" : ":" + line) + ": ")
          + message
          + (mention == null ? "" : ": " + mention);
    }
  }

  public Failure(Kind kind, String message) {
    this(kind, message, List.of(), null);
  }

  public Failure(Kind kind, String message, List<Detail> details, @Nullable String commandId) {
    super(Screen.masked(message), null, false, false);
    this.kind = kind;
    this.details = details;
    this.commandId = commandId;
  }

  public static Failure invalid(String field, String message) {
    return at(Kind.INVALID, field, message, null);
  }

  /** A failure with one detail, which is about a field. */
  public static Failure at(Kind kind, String field, String message, @Nullable String fix) {
    return of(kind, List.of(new Detail(message, field, null, null, null, fix)), null);
  }

  public static Failure notFound(String what) {
    return new Failure(Kind.NOT_FOUND, what + " not found");
  }

  public static Failure noSuchSkill(@Nullable Sought sought, @Nullable String fix) {
    Failure failure = at(Kind.NOT_FOUND, "skill", "Skill not found", fix);
    failure.sought = sought;
    return failure;
  }

  public @Nullable Sought sought() {
    return sought;
  }

  public static Failure notOffered(String what) {
    return new Failure(Kind.INVALID, "Skillstream does not offer " + what + " yet");
  }

  /** A failure whose message is its first few details. */
  public static Failure of(Kind kind, List<Detail> details, @Nullable String commandId) {
    int shown = Math.min(details.size(), 10);
    String message =
        details.subList(0, shown).stream().map(Detail::sentence).collect(Collectors.joining("; "));
    return new Failure(
        kind,
        shown < details.size() ? message + "; and " + (details.size() - shown) + " more" : message,
        details,
        commandId);
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }

  public Kind kind() {
    return kind;
  }

  public List<Detail> details() {
    return details;
  }

  public @Nullable String commandId() {
    return commandId;
  }
}

package dev.skillstream.console;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.http.Statuses;
import dev.skillstream.message.Failure;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Why a form did nothing, in the console's words. The script puts each problem by its field. */
public record Refusal(List<Failure.Detail> problems) {
  static final Refusal NONE = new Refusal(List.of());
  private static final Map<String, String> FIELDS =
      Map.of("skillMarkdown", "text", "content", "text", "expiresAt", "days");

  static Refusal of(Failure failure) {
    List<Failure.Detail> details =
        failure.details().isEmpty()
            ? List.of(Failure.Detail.of("", failure.getMessage()))
            : failure.details();
    return new Refusal(details.stream().map(one -> worded(one, failure.kind())).toList());
  }

  /** For an error page. */
  public static String words(Failure failure) {
    return worded(Failure.Detail.of("", failure.getMessage()), failure.kind()).message();
  }

  static Reply.Question asQuestion(Failure failure) {
    return new Reply.Question(Statuses.of(failure), "part/refusal", Map.of("refusal", of(failure)));
  }

  /** For a step that can only go wrong by what one field holds. */
  static <T> T blaming(String field, Supplier<T> step) {
    try {
      return step.get();
    } catch (Failure failure) {
      if (!Set.of(Failure.Kind.INVALID, Failure.Kind.NOT_FOUND, Failure.Kind.CONFLICT)
          .contains(failure.kind())) {
        throw failure;
      }
      throw Failure.at(failure.kind(), field, failure.getMessage(), null);
    }
  }

  /** The API's word for a team vault, and its advice about flags, would mean nothing here. */
  private static Failure.Detail worded(Failure.Detail detail, Failure.Kind kind) {
    String field = requireNonNullElse(detail.field(), "");
    String fix = detail.fix();
    return new Failure.Detail(
        kind == Failure.Kind.FORBIDDEN
            ? detail.message().replace("Enterprise", "Team").replace("enterprise", "team")
            : detail.message(),
        FIELDS.getOrDefault(field, field),
        detail.file(),
        detail.line(),
        detail.mention(),
        fix == null ? null : asSentence(fix.replace(", with --propose or ?propose=true", "")));
  }

  private static String asSentence(String words) {
    return words.isEmpty() ? words : Character.toUpperCase(words.charAt(0)) + words.substring(1);
  }
}

package dev.skillstream.decider;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skillstream.wire.Constraints;
import dev.skillstream.wire.Limits;
import java.time.Instant;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rules for single fields. */
final class Fields {

  private static final Pattern URL_SHAPE = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*+:\\S++");
  private static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(Limits.JSON_DEPTH).build())
                  .build())
          .enable(
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  private Fields() {}

  static boolean slug(Problems problems, String slug) {
    boolean valid = Constraints.isSlug(slug);
    if (!valid) {
      problems.invalid("slug", "slug " + Problems.quote(slug) + " " + Constraints.SLUG_RULE);
    }
    return valid;
  }

  /** Not blank, and on one line. */
  static void line(Problems problems, String field, String value, int maxLength) {
    if (!Constraints.isOneLine(value)) {
      problems.invalid(field, field + " must be one line, without control characters");
    } else {
      required(problems, field, value, maxLength);
    }
  }

  static void required(Problems problems, String field, String value, int maxLength) {
    if (value.isBlank()) {
      problems.invalid(field, field + " must not be empty");
    }
    optional(problems, field, value, maxLength);
  }

  static void optional(Problems problems, String field, @Nullable String value, int maxLength) {
    if (value == null) {
      return;
    }
    problems.within(field, field, value.codePointCount(0, value.length()), maxLength, "characters");
    if (value.indexOf('\0') >= 0) {
      problems.invalid(field, field + " must not hold a NUL character");
    }
  }

  static void url(Problems problems, String field, @Nullable String value) {
    optional(problems, field, value, Limits.NOTE_LENGTH);
    if (value != null && !URL_SHAPE.matcher(value).matches()) {
      problems.invalid(field, field + " must be an absolute URL");
    }
  }

  static boolean fits(Problems problems, String field, String value) {
    return problems.within(field, field, value.getBytes(UTF_8).length, Limits.JSON_SIZE, "bytes");
  }

  /** The JSON object to store: the old one, unless the given one means something else. */
  static String json(Problems problems, String field, @Nullable String given, String old) {
    if (given == null || given.equals(old) || !fits(problems, field, given)) {
      return old;
    }
    try {
      JsonNode tree = JSON.readTree(given);
      if (tree.isObject()) {
        return tree.equals(JSON.readTree(old)) ? old : given;
      }
      problems.invalid(field, field + " must be a JSON object");
    } catch (com.fasterxml.jackson.core.exc.StreamConstraintsException e) {
      problems.invalid(
          field,
          field
              + " is nested more than "
              + Limits.JSON_DEPTH
              + " levels deep, or holds an overlong number or key");
    } catch (JsonProcessingException | NumberFormatException e) {
      problems.invalid(field, field + " is not valid JSON");
    }
    return old;
  }

  /** Returns it in lower case. */
  static String email(Problems problems, String given) {
    String email = given.toLowerCase(Locale.ROOT);
    line(problems, "email", email, Limits.NAME_LENGTH);
    if (!email.matches("[^@\\s]++@[^@\\s]++")) {
      problems.invalid("email", Problems.quote(email) + " is not an email address");
    }
    return email;
  }

  static void hash(Problems problems, String hash) {
    if (!hash.matches("[0-9a-f]{64}")) {
      problems.invalid("hash", "hash must be a SHA-256 in lower-case hex");
    }
  }

  static void time(Problems problems, String field, @Nullable Instant time) {
    if (time != null && (time.isBefore(Instant.EPOCH) || time.isAfter(Limits.LAST_TIME))) {
      problems.invalid(field, field + " must lie between the years 1970 and 9999");
    }
  }
}

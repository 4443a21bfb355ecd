package dev.skillstream.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.report.Stop;
import dev.skillstream.wire.Words;
import java.lang.reflect.RecordComponent;
import java.net.URLEncoder;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A path on the server with its query, every part encoded. */
public record Address(String path, String query) {
  public static final Address AUTH = new Address("/api/auth", "");

  /** Under {@code /api/v1}. */
  public static Address of(String... segments) {
    return new Address("/api/v1", "").then(segments);
  }

  /** A skill by id, slug or {@code vault/slug}. */
  public static Address skill(String reference, @Nullable String vault) {
    int slash = reference.indexOf('/');
    return of("skills", reference.substring(slash + 1))
        .with("vault", slash < 0 ? vault : reference.substring(0, slash));
  }

  public Address then(String... segments) {
    for (String segment : segments) {
      if (segment.isBlank() || segment.matches("(?s)\\.+|.*[/\\\\%\\p{Cc}].*")) {
        throw Stop.usage("\"" + segment + "\" is not a name or an id");
      }
    }
    return new Address(
        path
            + Stream.of(segments)
                .map(segment -> "/" + encode(segment))
                .collect(Collectors.joining()),
        query);
  }

  /** Adds the fields of a route's query, except those that are null. */
  public Address with(Record parameters) {
    Address address = this;
    for (RecordComponent field : parameters.getClass().getRecordComponents()) {
      try {
        Object value = field.getAccessor().invoke(parameters);
        address =
            address.with(
                field.getName(), value instanceof Enum<?> symbol ? Words.of(symbol) : value);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }
    return address;
  }

  public Address with(String name, @Nullable Object value) {
    return value == null
        ? this
        : new Address(
            path, query + (query.isEmpty() ? "?" : "&") + name + "=" + encode(value.toString()));
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}

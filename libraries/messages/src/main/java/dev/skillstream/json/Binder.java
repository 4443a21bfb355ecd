package dev.skillstream.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.message.Clearable;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Range;
import dev.skillstream.message.TimeInput;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Words;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Binds JSON to an input record. Unlike Jackson's binding it coerces nothing, tells an omitted
 * field from a null one, and reports every fault at once, each with its path.
 */
public final class Binder {
  private static final int MAX_FAULTS = 100;

  private final Mode mode;
  private final Function<String, @Nullable Instant> times;
  private final List<Failure.Detail> faults = new ArrayList<>();

  /** Where the input comes from. */
  public enum Mode {
    /** Unknown fields are faults, so a misspelt one does not pass for an omitted one. */
    STRICT,
    /** Unknown fields are ignored, as tRPC does. */
    LENIENT,
    /** Every value is a string, and unknown names are faults. */
    QUERY
  }

  private Binder(Mode mode, Function<String, @Nullable Instant> times) {
    this.mode = mode;
    this.times = times;
  }

  /** For a record that holds no moment. */
  public static <T> T bind(JsonNode json, Class<T> type, Mode mode) {
    return bind(json, type, mode, text -> null);
  }

  /**
   * {@code times} reads a moment, and gives null for a text that is none of {@link
   * TimeInput#FORMS}.
   */
  public static <T> T bind(
      JsonNode json, Class<T> type, Mode mode, Function<String, @Nullable Instant> times) {
    Binder binder = new Binder(mode, times);
    Object bound = binder.record(json, type, "");
    if (bound == null || !binder.faults.isEmpty()) {
      throw Failure.of(Failure.Kind.INVALID, binder.faults, null);
    }
    return type.cast(bound);
  }

  /** Java would store half a surrogate pair as "?", which silently changes the text. */
  static boolean isWellFormed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))
          && !Character.isSupplementaryCodePoint(text.codePointAt(i++))) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Object record(JsonNode json, Class<?> type, String path) {
    if (!json.isObject()) {
      return fault(path.isEmpty() ? "input" : path, "must be an object");
    }
    Shape shape = Shape.of(type);
    String prefix = path.isEmpty() ? "" : path + ".";
    int before = faults.size();
    List<@Nullable Object> values = new ArrayList<>();
    for (Shape.Part part : shape.parts()) {
      JsonNode given = json.get(part.name());
      String field = prefix + part.name();
      values.add(
          given != null
              ? checked(value(given, part.type(), field), part, field)
              : part.nullable() ? null : fault(field, "is required"));
    }
    if (mode != Mode.LENIENT) {
      json.properties().stream()
          .map(Map.Entry::getKey)
          .filter(name -> shape.parts().stream().noneMatch(part -> part.name().equals(name)))
          .forEach(
              name ->
                  fault(
                      prefix + name.substring(0, Math.min(name.length(), 64)),
                      "is not a known field"));
    }
    try {
      return faults.size() > before || faults.size() == MAX_FAULTS
          ? null
          : shape.constructor().newInstance(values.toArray());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private @Nullable Object checked(@Nullable Object value, Shape.Part part, String field) {
    if (part.uuid() && value instanceof String id) {
      return Ids.isUuid(id) ? Ids.normal(id) : fault(field, "must be a UUID");
    }
    Range range = part.range();
    if (range == null || value == null) {
      return value;
    }
    int size =
        value instanceof Integer number
            ? number
            : value instanceof List<?> list ? list.size() : value.toString().length();
    String bounds =
        range.max() == Integer.MAX_VALUE
            ? "at least " + range.min()
            : "from " + range.min() + " to " + range.max();
    return size >= range.min() && size <= range.max()
        ? value
        : fault(field, (value instanceof Integer ? "must be " : "must have a length of ") + bounds);
  }

  private @Nullable Object value(JsonNode json, Type type, String field) {
    if (type instanceof ParameterizedType list) {
      if (!json.isArray()) {
        return fault(field, "must be an array");
      }
      List<@Nullable Object> items = new ArrayList<>();
      json.forEach(
          item ->
              items.add(value(item, list.getActualTypeArguments()[0], field + "." + items.size())));
      return items;
    }
    Class<?> kind = (Class<?>) type;
    if (kind == Clearable.class) {
      return new Clearable(json.isNull() ? null : (String) value(json, String.class, field));
    } else if (kind.isRecord()) {
      return record(json, kind, field);
    } else if (kind == ObjectNode.class) {
      return !json.isObject()
          ? fault(field, "must be an object")
          : isWellFormed(json.toString()) ? json : fault(field, "holds half a surrogate pair");
    } else if (kind == Boolean.class || kind == boolean.class) {
      boolean spelled = mode == Mode.QUERY && List.of("true", "false").contains(json.asText());
      return json.isBoolean() || spelled ? json.asBoolean() : fault(field, "must be true or false");
    } else if (kind == Integer.class || kind == int.class) {
      boolean spelled = mode == Mode.QUERY && json.asText().matches("-?\\d{1,9}");
      return (json.isIntegralNumber() && json.canConvertToInt()) || spelled
          ? json.asInt()
          : fault(field, "must be a whole number");
    }
    return json.isTextual()
        ? fromText(json.textValue(), kind, field)
        : fault(field, "must be a string");
  }

  private @Nullable Object fromText(String text, Class<?> kind, String field) {
    if (kind == Instant.class) {
      Instant time = times.apply(text);
      return time != null ? time : fault(field, "must be " + TimeInput.FORMS);
    } else if (kind == ByteBuffer.class) {
      try {
        return ByteBuffer.wrap(Base64.getDecoder().decode(text));
      } catch (IllegalArgumentException e) {
        return fault(field, "must be Base64");
      }
    } else if (kind.isEnum()) {
      int index = words(kind).indexOf(text);
      return index >= 0
          ? kind.getEnumConstants()[index]
          : fault(field, "must be one of " + String.join(", ", words(kind)));
    }
    return isWellFormed(text) ? text : fault(field, "holds half a surrogate pair");
  }

  public static List<String> words(Class<?> enumType) {
    return Arrays.stream(enumType.getEnumConstants())
        .map(symbol -> Words.of((Enum<?>) symbol))
        .toList();
  }

  private @Nullable Object fault(String field, String complaint) {
    if (faults.size() < MAX_FAULTS) {
      faults.add(Failure.Detail.of(field, field + " " + complaint));
    }
    return null;
  }
}

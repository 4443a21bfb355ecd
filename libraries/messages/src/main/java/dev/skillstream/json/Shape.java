package dev.skillstream.json;

import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.message.Range;
import dev.skillstream.message.Uuid;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of a record type, as binding and the OpenAPI document both see them. */
public record Shape(Constructor<?> constructor, List<Part> parts) {
  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          RecordComponent[] components = type.getRecordComponents();
          try {
            Constructor<?> constructor =
                type.getDeclaredConstructor(
                    Arrays.stream(components)
                        .map(RecordComponent::getType)
                        .toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return new Shape(constructor, Arrays.stream(components).map(Part::of).toList());
          } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
          }
        }
      };

  /**
   * One field.
   *
   * @param nullable in an input, it may be omitted; in an answer, it may be null
   * @param raw a string that holds a JSON object and is written as one
   * @param unwrapped a record whose fields stand among those of its parent
   */
  public record Part(
      String name,
      Type type,
      boolean nullable,
      boolean uuid,
      @Nullable Range range,
      boolean raw,
      boolean unwrapped) {
    static Part of(RecordComponent component) {
      return new Part(
          component.getName(),
          component.getGenericType(),
          component.getAnnotatedType().isAnnotationPresent(Nullable.class),
          component.isAnnotationPresent(Uuid.class),
          component.getAnnotation(Range.class),
          component.getAccessor().isAnnotationPresent(JsonRawValue.class),
          component.getAccessor().isAnnotationPresent(JsonUnwrapped.class));
    }
  }

  public static Shape of(Class<?> type) {
    return SHAPES.get(type);
  }
}

package dev.skillstream.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillstream.message.Clearable;
import dev.skillstream.message.Range;
import dev.skillstream.message.Uuid;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class BinderTest {
  record Input(@Range(max = 3) String name, Clearable url, List<Item> items) {}

  record Item(@Uuid String id, @Nullable Integer count) {}

  @Test
  void everyFaultIsReportedWithItsPath() {
    assertThatThrownBy(
            () ->
                bind(
                    "{'name': 'long', 'url': 1, 'items': [{'id': 'x', 'count': '1'}, {}], 'nmae':"
                        + " 1}",
                    Binder.Mode.STRICT))
        .hasMessage(
            "name must have a length of from 1 to 3; url must be a string; items.0.id must be a"
                + " UUID; items.0.count must be a whole number; items.1.id is required; nmae is not"
                + " a known field");
  }

  @Test
  void nullClearsAFieldAndLenientBindingIgnoresUnknownOnes() {
    assertThat(bind("{'name': 'a', 'url': null, 'items': [], 'other': 1}", Binder.Mode.LENIENT))
        .isEqualTo(new Input("a", new Clearable(null), List.of()));
  }

  private static Input bind(String json, Binder.Mode mode) {
    return Binder.bind(Json.parse(json.replace('\'', '"')), Input.class, mode);
  }
}

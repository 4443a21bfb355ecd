package dev.skillstream.frontmatter;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.finding.Finding;
import dev.skillstream.mentions.FrontmatterBlock;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderWriterTest {
  private final ObjectMapper json = new ObjectMapper();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plain",
        "",
        "true",
        "null",
        "1.10",
        "a: b",
        "issue #12",
        "[beta]",
        "*star",
        "it's \"so\"",
        "two\nlines",
        "  indented\nlines\n",
        "above\n---\nbelow",
        " spaced ",
        "日本語 🙂"
      })
  void aTextIsReadBackAsItWasWritten(String text) {
    ObjectNode fields = json.createObjectNode().put("description", text).put("other", text);
    String header = HeaderWriter.write(fields);
    List<Finding> findings = new ArrayList<>();

    assertThat(HeaderReader.read(header, "SKILL.md", findings)).isEqualTo(fields);
    assertThat(findings).isEmpty();
    assertThat(FrontmatterBlock.end(header + "body")).isEqualTo(header.length());
  }

  @Test
  void nestedValuesKeepTheirTypesAndOrder() throws IOException {
    String fields = "{\"z\":[1,2.5,true,null],\"a\":{\"tools\":[\"x\"],\"empty\":{}}}";

    String header = HeaderWriter.write((ObjectNode) json.readTree(fields));

    assertThat(String.valueOf(HeaderReader.read(header, "SKILL.md", new ArrayList<>())))
        .isEqualTo(fields);
  }

  @ParameterizedTest
  @ValueSource(strings = {"no", "On", "2026-03-01", "1_000", "12:30"})
  void aTextThatOlderYamlTakesForAnotherTypeIsQuoted(String text) {
    assertThat(HeaderWriter.write(json.createObjectNode().put("name", text)))
        .isEqualTo("---\nname: \"" + text + "\"\n---\n");
  }

  @Test
  void theSlugIsWrittenOnlyIfTheNameDoesNotGiveIt() {
    assertThat(HeaderWriter.write("code-review", "Code Review", "d", json.createObjectNode()))
        .doesNotContain("slug");
    assertThat(HeaderWriter.write("review", "Code Review", "d", json.createObjectNode()))
        .contains("\nslug: review\n");
  }

  @Test
  void theShortCutForPlainWordsWritesWhatTheLibraryWould() {
    List<String> pieces =
        List.of(
            "a|Z|no|null|NaN|e1|7| |,|.|;|(|)|/|'|_|-|--|...|:|#|\n|many words, and more of them"
                .split("\\|"));
    Random random = new Random(1);
    Supplier<String> text =
        () ->
            random
                .ints(random.nextInt(7), 0, pieces.size())
                .mapToObj(pieces::get)
                .collect(Collectors.joining());
    for (int round = 0; round < 20_000; round++) {
      ObjectNode fields =
          json.createObjectNode().put(round % 2 == 0 ? "name" : "k" + text.get(), text.get());
      assertThat(HeaderWriter.write(fields)).isEqualTo(HeaderWriter.dump(fields));
    }
  }
}

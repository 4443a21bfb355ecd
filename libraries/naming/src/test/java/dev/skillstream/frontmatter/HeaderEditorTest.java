package dev.skillstream.frontmatter;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderEditorTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String AROUND =
      "---\n"
          + "# Owned by the platform team\n"
          + "name: review   # short\n"
          + "%s\n"
          + "version: 2.0.0\n"
          + "allowed-tools: [Read, Grep]\n"
          + "---\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "description: Use the old way, the old tools",
        "description:   Use the old way   # why",
        "description: \"Say \\\"old\\\" \\u2014 it's: fine\"",
        "description: 'It''s the old way'",
        "description: >\n  Use the\n  old way\n  to go\n",
        "description: >-\n    Use the old\n\n    way",
        "description: |\n  First\n  # old heading\n  last",
        "description:\n  Use the old\n  way",
        "description: Use when: the old way fails",
        "description: Fixes issue #12 the old way",
        "description: 😀 old 😀"
      })
  void oneWordChangesInAnySpellingAndNoOtherByte(String entry) {
    for (String header :
        List.of(
            AROUND.formatted(entry), "\uFEFF" + AROUND.formatted(entry).replace("\n", "\r\n"))) {
      for (String word : List.of("new", "bold", "very old", "old-fashioned")) {
        String description =
            fields(header).path("description").asText().strip().replaceFirst("old", word);
        assertThat(set(header, "description", TextNode.valueOf(description)))
            .isEqualTo(header.replaceFirst("old", word));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          k: plain   # why      | "a: b"             | k: 'a: b'   # why
          k: "quoted"           | "other"            | k: "other"
          k: plain              | "true"             | k: "true"
          k: 1                  | 2                  | k: 2
          k: [Read, Grep] # few | ["Read", "Bash"]   | k: [Read, Bash] # few
          k:~  - a~  - b        | ["a", "c"]         | k:~  - a~  - c
          k: # all~  - a # one~  - b | ["c", "a"] | k: # all~  - c~  - a # one
          k:~  a: 1 # one~  b: x | {"a": 1, "b": "y"} | k:~  a: 1 # one~  b: "y"
          k:~    a: 1 # one     | {"a": 1, "c": 2}   | k:~    a: 1 # one~    c: 2
          k:~  a: 1 # one~  b: x | {"a": 1}          | k:~  a: 1 # one
          k: {a: 1}             | {"a": 2}           | k: {a: 2}
          """)
  void aValueKeepsItsStyleAndItsNeighbours(String before, String value, String after)
      throws IOException {
    assertThat(set(AROUND.formatted(before.replace('~', '\n')), "k", JSON.readTree(value)))
        .isEqualTo(AROUND.formatted(after.replace('~', '\n')));
  }

  @Test
  void aNewKeyGoesLastAndARemovedOneTakesOnlyItsLines() {
    String header = AROUND.formatted("license: MIT");
    assertThat(set(header, "model", TextNode.valueOf("small")))
        .isEqualTo(header.replace("]\n", "]\nmodel: small\n"));
    assertThat(set(header, "license", MissingNode.getInstance()))
        .isEqualTo(header.replace("license: MIT\n", ""));
  }

  @Test
  void anyTextIsReadBackAsItWasSet() {
    Random random = new Random(1);
    List<String> pieces =
        List.of(
            "old", "way", " ", " ", "\n", ": ", " #", "'", "\"", "\\", "- ", "---", "é", "😀", "[",
            "$1");
    for (String entry :
        List.of(
            "k: the old way", "k: 'the old way'", "k: \"the old way\"", "k: >\n  the old\n  way")) {
      for (int round = 0; round < 150; round++) {
        String text =
            "the "
                + random
                    .ints(1 + random.nextInt(4), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining())
                + "way";
        String edited = set(AROUND.formatted(entry), "k", TextNode.valueOf(text));
        assertThat(edited)
            .as("%s in %s", text, entry)
            .startsWith(AROUND.split("%s")[0])
            .endsWith(AROUND.split("%s")[1]);
        assertThat(fields(edited).path("k").asText().strip()).isEqualTo(text);
      }
    }
  }

  @Test
  void itGivesUpOnAValueThatAnotherSharesAndWhenItsAllowanceIsSpent() {
    assertThat(set("---\na: &v old\nb: *v\n---\n", "a", TextNode.valueOf("new"))).isNull();
    String header = AROUND.formatted("k: old");
    assertThat(new HeaderEditor(250).edit(header, fields(header), fields(header).put("k", "new")))
        .isNull();
  }

  private static String set(String header, String key, JsonNode value) {
    ObjectNode after = fields(header);
    return new HeaderEditor(1_000_000)
        .edit(
            header,
            fields(header),
            value.isMissingNode() ? after.without(key) : after.set(key, value));
  }

  private static ObjectNode fields(String header) {
    return HeaderReader.read(header, "SKILL.md", new ArrayList<>());
  }
}

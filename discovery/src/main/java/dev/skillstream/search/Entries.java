package dev.skillstream.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.mentions.Name;
import dev.skillstream.query.Skill;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexOptions;

/** What the index holds of a skill. */
final class Entries {
  /** Grows with every change to this class or to {@link Terms}. */
  static final int RULES = 1;

  static final String ID = "id";
  static final String VAULT = "vault";
  static final String ORDER = "order";
  static final String EXACT = "exact";
  static final String PAIR = "pair";
  static final String SIGN = "sign";

  /** Where a description goes on to say what the skill is not for. */
  private static final Pattern DISCLAIMER =
      Pattern.compile(
          "(?i)(?:\\b(?:(?:do not|don't|never) (?:use|trigger)|not for|not intended for|not"
              + " when)\\b|不负责|不适用|不用于).*?(?:\\.\\s|。|\\n"
              + "|$)");

  private static final FieldType COUNTED = counted();

  private Entries() {}

  static List<Field> of(Skill skill, String body) {
    String title = title(skill);
    String description = Terms.readable(skill.description());
    String claims = DISCLAIMER.matcher(description).replaceAll(" ");
    String text =
        Terms.readable(body)
            + " "
            + DISCLAIMER
                .matcher(description)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.joining(" "));
    List<Field> fields =
        new ArrayList<>(
            List.of(
                new StringField(ID, skill.id(), Field.Store.YES),
                new StringField(VAULT, skill.vaultId(), Field.Store.NO),
                new NumericDocValuesField(ORDER, order(skill.slug())),
                new Field(Part.NAME.name(), Terms.spaced(title), COUNTED),
                new Field(Part.DESCRIPTION.name(), Terms.spaced(claims), COUNTED),
                new Field(Part.TEXT.name(), Terms.spaced(text), COUNTED)));
    Map.of(
            EXACT,
            List.of(exact(skill.slug()), exact(skill.name())),
            PAIR,
            Stream.of(title, claims)
                .flatMap(part -> Terms.pairs(Terms.telling(part)).stream())
                .toList(),
            SIGN,
            Terms.signs(title + description + text))
        .forEach(
            (name, values) ->
                values.forEach(value -> fields.add(new StringField(name, value, Field.Store.NO))));
    return fields;
  }

  /** The name, and the slug where that says something else. */
  static String title(Skill skill) {
    return Terms.readable(
        exact(skill.name()).equals(exact(skill.slug()))
            ? skill.name()
            : skill.name() + " " + skill.slug());
  }

  static String exact(String name) {
    return Name.keyOf(Terms.readable(name));
  }

  /** Breaks ties alike in every index: by the start of the slug, then by its hash. */
  private static long order(String slug) {
    return ByteBuffer.allocate(Long.BYTES)
        .put(Arrays.copyOf(slug.getBytes(UTF_8), 4))
        .putInt(slug.hashCode())
        .getLong(0);
  }

  private static FieldType counted() {
    FieldType type = new FieldType();
    type.setIndexOptions(IndexOptions.DOCS_AND_FREQS);
    type.freeze();
    return type;
  }
}

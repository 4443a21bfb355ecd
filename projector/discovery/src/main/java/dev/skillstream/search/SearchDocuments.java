package dev.skillstream.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Name;
import dev.skillstream.query.Skill;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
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
final class SearchDocuments {
  /** Grows with every change to this class or to {@link Terms}. */
  static final int RULES = 3;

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

  /** "For signup flows, see signup." Its words are about the other skill. */
  private static final Pattern POINTER =
      Pattern.compile(
          "(?<=^|[.!?;]\\s)(?:For|If|When|To) [^.!?\\n"
              + "]{1,200}?, (?:see|use|prefer) (?:the )?[`*/$]*+[a-z\\d][a-z\\d:/@-]*+[`*]*+(?:(?:"
              + " skill| instead|,? (?:or|and) [\\w`*-]++| \\([^)]{0,100}+\\))){0,4}+(?:[.;]|$)");

  private static final FieldType COUNTED = counted();

  private SearchDocuments() {}

  static List<Field> of(SkillTexts texts) {
    Skill skill = texts.skill();
    String title = title(skill);
    String description = Terms.readable(skill.description());
    String aside =
        Stream.of(DISCLAIMER, POINTER)
            .flatMap(pattern -> pattern.matcher(description).results())
            .map(MatchResult::group)
            .collect(Collectors.joining(" "));
    String claims = aside.isEmpty() ? description : claims(description);
    String text = Terms.readable(texts.bodies().getOrDefault(Drafts.MAIN_FILE, ""));
    List<Field> fields =
        new ArrayList<>(
            List.of(
                new StringField(ID, skill.id(), Field.Store.YES),
                new StringField(VAULT, skill.vaultId(), Field.Store.NO),
                new NumericDocValuesField(ORDER, order(skill.slug())),
                new Field(Part.NAME.name(), Terms.spaced(title), COUNTED),
                new Field(Part.DESCRIPTION.name(), Terms.spaced(claims), COUNTED),
                new Field(Part.TEXT.name(), Terms.spaced(text), COUNTED),
                new Field(Part.HEADINGS.name(), Terms.spaced(headings(text)), COUNTED),
                new Field(
                    Part.RESOURCES.name(), Terms.spaced(Terms.readable(resources(texts))), COUNTED),
                new Field(Part.ASIDE.name(), Terms.spaced(aside), COUNTED)));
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

  /** A line of a code block that starts with a hash is no heading. */
  private static String headings(String text) {
    StringJoiner headings = new StringJoiner(" ");
    boolean fenced = false;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next();
      int fence = line.indexOf("```");
      int space = line.startsWith("#") ? line.indexOf(' ') : -1;
      if (fence >= 0 && fence <= 3 && line.startsWith("   ".substring(0, fence))) {
        fenced = !fenced;
      } else if (!fenced && space > 0 && space <= 6 && line.startsWith("#".repeat(space))) {
        headings.add(line.substring(space + 1));
      }
    }
    return headings.toString();
  }

  /** What a description says the skill itself is for. */
  private static String claims(String description) {
    return DISCLAIMER.matcher(POINTER.matcher(description).replaceAll(" ")).replaceAll(" ");
  }

  /**
   * Only markdown: a collection's test prompts and data files would make it seem to be about them.
   */
  static String resources(SkillTexts texts) {
    return texts.bodies().entrySet().stream()
        .filter(
            file ->
                !file.getKey().equals(Drafts.MAIN_FILE)
                    && file.getKey().matches("(?is)(?!evals?/).*\\.mdx?"))
        .map(Map.Entry::getValue)
        .collect(Collectors.joining("\n"));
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

package dev.skillstream.frontmatter;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.skillstream.finding.Finding;
import dev.skillstream.wire.Limits;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Reads a frontmatter block as its author meant it, also where it is not quite YAML. */
public final class HeaderReader {
  private static final int MAX_REPAIRS = 50;
  private static final int MAX_ALIASES = 50;
  private static final Set<String> TEXT_FIELDS = Set.of("name", "description", "slug");
  private static final Pattern ENTRY =
      Pattern.compile("( *+(?:- +)?)([\\p{L}\\p{N}_.-]++):[ \\t]++(?![|>][+-]?\\s*$)(\\S.*)");

  private static final Pattern ODD_SPACE = Pattern.compile("[\\w.-]++:([\\p{Zs}\\u200b&&[^ ]])");
  private static final Pattern COMMENT = Pattern.compile("[ \\t]++(#.*)");

  private final List<String> lines;
  private final String file;
  private final List<Finding> findings;
  private final Set<Integer> repaired = new HashSet<>();
  private int budget = Limits.JSON_SIZE;

  private HeaderReader(String header, String file, List<Finding> findings) {
    this.file = file;
    this.findings = findings;
    // The fences become empty lines, so YAML's line numbers are the file's.
    lines =
        header
            .replace("\uFEFF", "")
            .lines()
            .map(line -> line.stripTrailing().equals("---") ? "" : line)
            .collect(Collectors.toList());
  }

  /** The block's fields; null, with an error among the findings, if it cannot be read. */
  public static @Nullable ObjectNode read(String header, String file, List<Finding> findings) {
    int size = header.getBytes(UTF_8).length;
    try {
      if (size > Limits.JSON_SIZE) {
        throw new YamlEngineException(Limits.exceeded("it", size, Limits.JSON_SIZE, "bytes"));
      }
      return new HeaderReader(header, file, findings).read();
    } catch (MarkedYamlEngineException e) {
      findings.add(
          new Finding(
              Finding.Severity.ERROR,
              "invalid-frontmatter",
              "the frontmatter is not valid YAML: " + e.getProblem(),
              file,
              e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(null),
              null,
              "write each field as `key: value`, and quote the value"));
    } catch (YamlEngineException e) {
      findings.add(unusable(file, "cannot be used: " + e.getMessage()));
    } catch (StackOverflowError e) {
      findings.add(unusable(file, "is nested more than " + Limits.JSON_DEPTH + " levels deep"));
    }
    return null;
  }

  private static Finding unusable(String file, String why) {
    return Finding.error("invalid-frontmatter", "the frontmatter " + why, file, null);
  }

  private ObjectNode read() {
    IntStream.range(0, lines.size()).forEach(this::mendSpace);
    LoadSettings settings =
        LoadSettings.builder()
            .setSchema(new CoreSchema())
            .setMaxAliasesForCollections(MAX_ALIASES)
            .build();
    while (true) {
      try {
        Node root = new Compose(settings).composeString(String.join("\n", lines)).orElse(null);
        if (!(root instanceof MappingNode fields)) {
          throw new YamlEngineException("it must hold fields such as `name: my-skill`");
        }
        // "description: [beta]" is a list to YAML, and a text to its author.
        if (fields.getValue().stream()
                .noneMatch(
                    field ->
                        isTextField(field)
                            && !(field.getValueNode() instanceof ScalarNode)
                            && quote(lineOf(field)))
            && fields.getValue().stream().noneMatch(this::keepHashSign)) {
          return (ObjectNode) toJson(fields, 1);
        }
      } catch (MarkedYamlEngineException e) {
        int line = Math.min(lines.size() - 1, e.getProblemMark().map(Mark::getLine).orElse(0));
        int context =
            Math.min(
                line,
                e.getContextMark()
                    .filter(mark -> !e.getContext().contains("block"))
                    .map(Mark::getLine)
                    .orElse(line));
        if (repaired.size() >= MAX_REPAIRS || !(untab(line) || quote(entryAt(context)))) {
          throw e;
        }
      }
    }
  }

  /**
   * "Fixes issue #12" is cut short by YAML. A comment that is meant as one has a space after its #.
   */
  private boolean keepHashSign(NodeTuple field) {
    if (!(field.getKeyNode() instanceof ScalarNode key)
        || !key.getValue().equals("description")
        || !(field.getValueNode() instanceof ScalarNode value)
        || !value.isPlain()) {
      return false;
    }
    String comment = commentAfter(value);
    if (comment == null || !comment.matches("#\\S.*") || !quote(lineOf(field))) {
      return false;
    }
    findings.set(
        findings.size() - 1,
        Finding.note(
            "unquoted-hash",
            "YAML would leave \"" + comment + "\" out of the description, which was read whole",
            file,
            lineOf(field) + 1,
            "put the value in quotes"));
    return true;
  }

  private @Nullable String commentAfter(ScalarNode value) {
    Mark end = value.getEndMark().orElse(null);
    if (end == null) {
      return null;
    }
    String lastLine = lines.get(Math.min(end.getLine(), lines.size() - 1));
    Matcher comment =
        COMMENT.matcher(
            lastLine.substring(
                lastLine.offsetByCodePoints(
                    0, Math.min(end.getColumn(), lastLine.codePointCount(0, lastLine.length())))));
    return comment.matches() ? comment.group(1) : null;
  }

  /** Word processors and web pages leave these, and YAML takes them for part of the key. */
  private void mendSpace(int index) {
    Matcher odd = ODD_SPACE.matcher(lines.get(index));
    if (odd.lookingAt()) {
      char space = odd.group(1).charAt(0);
      lines.set(
          index,
          lines.get(index).substring(0, odd.start(1))
              + " "
              + lines.get(index).substring(odd.end()));
      String name = Character.getName(space).toLowerCase(Locale.ROOT);
      warn(
          index,
          "odd-space",
          String.format("U+%04X (%s) after the colon was read as a space", (int) space, name),
          "type a plain space in its place");
    }
  }

  /** YAML drops a comment, a tag and an anchor, which an author may have meant as words. */
  private void noteDropped(String key, NodeTuple field) {
    if (!(field.getValueNode() instanceof ScalarNode value)
        || !value.isPlain()
        || value.getEndMark().isEmpty()) {
      return;
    }
    boolean prose = isTextField(field);
    Matcher entry = ENTRY.matcher(lines.get(lineOf(field)));
    String first =
        entry.matches() && entry.group(2).equals(key) ? entry.group(3).split("\\s", 2)[0] : "";
    String comment = commentAfter(value);
    String dropped =
        first.matches("![^!].*")
                || (first.startsWith("&")
                    && lines.stream().noneMatch(line -> line.contains("*" + first.substring(1))))
            ? first
            : comment != null && (prose || comment.matches("#\\S.*")) ? comment : null;
    if (dropped != null) {
      findings.add(
          Finding.note(
              "dropped-by-yaml",
              "YAML leaves \"" + dropped + "\" out of the value of " + key,
              file,
              lineOf(field) + 1,
              "put the value in quotes, if that belongs to it"));
    }
  }

  private boolean untab(int index) {
    String line = lines.get(index);
    String indent = line.substring(0, line.length() - line.stripLeading().length());
    if (indent.contains("\t")) {
      lines.set(index, indent.replace("\t", "  ") + line.stripLeading());
      warn(index, "tab-indent", "a tab was read as indentation", "indent with spaces");
    }
    return indent.contains("\t");
  }

  /** The line of the entry whose value this line holds or continues; -1 if there is none. */
  private int entryAt(int index) {
    int found = ENTRY.matcher(lines.get(index)).matches() ? index : -1;
    int depth = indentOf(index);
    for (int above = index - 1; above >= 0 && depth > 0; above--) {
      if (!lines.get(above).isBlank() && indentOf(above) < depth) {
        Matcher outer = ENTRY.matcher(lines.get(above));
        return outer.matches() && outer.group(1).length() < depth ? above : found;
      }
    }
    return found;
  }

  /** Takes an entry's value, with the lines that continue it, as plain text. */
  private boolean quote(int index) {
    Matcher entry = ENTRY.matcher(index < 0 ? "" : lines.get(index));
    if (!entry.matches() || !repaired.add(index)) {
      return false;
    }
    StringJoiner value = new StringJoiner(" ").add(entry.group(3).strip());
    for (int next = index + 1;
        next < lines.size()
            && (lines.get(next).isBlank() || indentOf(next) > entry.group(1).length());
        next++) {
      value.add(lines.set(next, "").strip());
    }
    lines.set(
        index,
        entry.group(1)
            + entry.group(2)
            + ": '"
            + value.toString().strip().replace("'", "''")
            + "'");
    warn(
        index,
        "unquoted-value",
        "the value of " + entry.group(2) + " is not a YAML string, and was read as plain text",
        "put the value in quotes");
    return true;
  }

  private void warn(int index, String code, String message, String fix) {
    findings.add(Finding.warning(code, message, file, index + 1, fix));
  }

  private int indentOf(int index) {
    return lines.get(index).length() - lines.get(index).stripLeading().length();
  }

  private JsonNode toJson(Node node, int depth) {
    // Aliases can make a short text stand for an endless one.
    budget -= node instanceof ScalarNode scalar ? scalar.getValue().length() + 1 : 2;
    if (budget < 0 || depth > Limits.JSON_DEPTH + (node instanceof ScalarNode ? 1 : 0)) {
      throw new YamlEngineException(
          "it stands for more than 64 KiB, or is nested more than "
              + Limits.JSON_DEPTH
              + " levels deep");
    }
    if (node instanceof MappingNode mapping) {
      ObjectNode object = JsonNodeFactory.instance.objectNode();
      for (NodeTuple field : mapping.getValue()) {
        String key =
            field.getKeyNode() instanceof ScalarNode scalar
                ? scalar.getValue()
                : toJson(field.getKeyNode(), depth + 1).toString();
        boolean text =
            depth == 1 && isTextField(field) && !field.getValueNode().getTag().equals(Tag.NULL);
        JsonNode value = toJson(field.getValueNode(), depth + 1);
        noteDropped(key, field);
        if (object.replace(
                key,
                text && field.getValueNode() instanceof ScalarNode scalar
                    ? TextNode.valueOf(scalar.getValue())
                    : value)
            != null) {
          warn(
              lineOf(field),
              "duplicate-key",
              key + " is given twice; the last one counts",
              "remove one of them");
        }
      }
      return object;
    }
    return node instanceof SequenceNode list
        ? JsonNodeFactory.instance
            .arrayNode()
            .addAll(list.getValue().stream().map(item -> toJson(item, depth + 1)).toList())
        : scalar((ScalarNode) node);
  }

  private static JsonNode scalar(ScalarNode node) {
    String text = node.getValue();
    Tag tag = node.getTag();
    if (tag.equals(Tag.NULL)) {
      return NullNode.getInstance();
    } else if (tag.equals(Tag.BOOL)) {
      return BooleanNode.valueOf(text.equalsIgnoreCase("true"));
    }
    boolean number =
        (tag.equals(Tag.INT) || tag.equals(Tag.FLOAT))
            && text.matches("-?(0|[1-9]\\d{0,30})(\\.\\d{1,30})?");
    return number ? DecimalNode.valueOf(new BigDecimal(text)) : TextNode.valueOf(text);
  }

  private static boolean isTextField(NodeTuple field) {
    return field.getKeyNode() instanceof ScalarNode key && TEXT_FIELDS.contains(key.getValue());
  }

  private static int lineOf(NodeTuple field) {
    return field.getKeyNode().getStartMark().map(Mark::getLine).orElse(0);
  }
}

package dev.skillstream.cli.shared;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A Mermaid flowchart. Nodes get made-up ids, and labels hold no character that Mermaid reads. */
public final class Mermaid {
  private final Map<String, String> ids = new HashMap<>();
  private final Set<String> lines = new LinkedHashSet<>();

  /** Returns its id. A node that is there already keeps its label. */
  public String node(String key, String label) {
    if (!ids.containsKey(key)) {
      ids.put(key, "n" + ids.size());
      lines.add("  " + ids.get(key) + "[" + quoted(label) + "]\n");
    }
    return requireNonNull(ids.get(key));
  }

  /** An edge with a label is dotted. */
  public void edge(String from, String to, String label) {
    lines.add(
        "  "
            + node(from, from)
            + (label.isEmpty() ? " --> " : " -. " + quoted(label) + " .-> ")
            + node(to, to)
            + "\n");
  }

  public String text() {
    return "flowchart LR\n" + String.join("", lines);
  }

  private static String quoted(String label) {
    return label
        .codePoints()
        .mapToObj(
            c ->
                Character.isLetterOrDigit(c) || " -_./()".indexOf(c) >= 0
                    ? Character.toString(c)
                    : "#" + c + ";")
        .collect(Collectors.joining("", "\"", "\""));
  }
}

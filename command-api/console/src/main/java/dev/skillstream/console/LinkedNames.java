package dev.skillstream.console;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.message.NamedReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonmark.node.Code;
import org.commonmark.node.CustomBlock;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;

/**
 * Makes links of the names of other skills in a parsed text, and of the skill's own files where
 * they stand as code. Which words are names is not decided here: the index has found them.
 */
record LinkedNames(String skillId, Set<String> paths, List<OnLine> names) {
  private static final Pattern PLACE = Pattern.compile("(?:\\./)?(.+?)(?::(\\d{1,9}))?");

  /** A reference, with its line in the text that is parsed. */
  record OnLine(int line, NamedReference reference) {}

  /** A block of code whose lines are nodes, so that it can hold links. */
  static final class Listing extends CustomBlock {}

  static int lineOf(Node node) {
    return node.getSourceSpans().isEmpty() ? -1 : node.getSourceSpans().get(0).getLineIndex();
  }

  void addTo(Node tree) {
    Map<Integer, List<Node>> byLine = new HashMap<>();
    collect(tree, byLine);
    for (OnLine name : names) {
      link(name.reference, byLine.getOrDefault(name.line, new ArrayList<>()));
    }
    byLine.values().stream().flatMap(List::stream).forEach(this::linkOwnFile);
  }

  private void collect(Node parent, Map<Integer, List<Node>> byLine) {
    for (Node node = parent.getFirstChild(); node != null; node = node.getNext()) {
      if (node instanceof FencedCodeBlock block) {
        node = opened(block, byLine);
      } else if (!(node instanceof Text
          || node instanceof Code
          || node instanceof Link
          || node instanceof Image)) {
        collect(node, byLine);
      } else if (lineOf(node) >= 0) {
        byLine.computeIfAbsent(lineOf(node), line -> new ArrayList<>()).add(node);
      }
    }
  }

  /** Gives what stands in the block's place, which is the block itself if it names nothing. */
  private Node opened(FencedCodeBlock block, Map<Integer, List<Node>> byLine) {
    int fence = lineOf(block);
    List<String> lines = block.getLiteral().lines().toList();
    if (fence < 0
        || names.stream()
            .noneMatch(name -> name.line > fence && name.line <= fence + lines.size())) {
      return block;
    }
    Listing listing = new Listing();
    for (int at = 0; at < lines.size(); at++) {
      Text line = new Text(lines.get(at) + "\n");
      listing.appendChild(line);
      byLine.put(fence + 1 + at, new ArrayList<>(List.of(line)));
    }
    block.insertBefore(listing);
    block.unlink();
    return listing;
  }

  /** Takes the first place on the line: a link's path, else code, else running text. */
  private static void link(NamedReference reference, List<Node> line) {
    String path = reference.targetPath();
    String url =
        path == null || path.equals(Drafts.MAIN_FILE)
            ? Urls.skill(reference.targetSkillId())
            : Urls.file(reference.targetSkillId(), path);
    Pattern name =
        Pattern.compile(
            "(?iu)(?<![\\p{L}\\p{N}_-])"
                + Stream.of(reference.name().split("-"))
                    .map(Pattern::quote)
                    .collect(Collectors.joining("[-_ ]"))
                + "(?![\\p{L}\\p{N}_-])"
                + (path == null ? "" : "(?:/" + Pattern.quote(path) + ")?"));
    for (Node node : line) {
      if (node instanceof Link link
          && !link.getDestination().matches("(?s)[/#].*|\\w+:.*")
          && name.matcher(link.getDestination()).find()
          && reference.form().equals("path")) {
        link.setDestination(url);
        return;
      } else if (node instanceof Code code && name.matcher(code.getLiteral()).find()) {
        line.remove(code);
        wrap(code, url);
        return;
      }
    }
    for (Node node : line) {
      Matcher found = node instanceof Text text ? name.matcher(text.getLiteral()) : null;
      if (found != null && found.find()) {
        String whole = ((Text) node).getLiteral();
        Text word = new Text(found.group());
        Text rest = new Text(whole.substring(found.end()));
        ((Text) node).setLiteral(whole.substring(0, found.start()));
        node.insertAfter(word);
        word.insertAfter(rest);
        wrap(word, url);
        line.add(line.indexOf(node) + 1, rest);
        return;
      }
    }
  }

  private void linkOwnFile(Node node) {
    Matcher place = node instanceof Code code ? PLACE.matcher(code.getLiteral()) : null;
    if (place == null || !place.matches() || skillId.isEmpty()) {
      return;
    }
    String path = place.group(1);
    if (place.group(2) != null && (paths.contains(path) || path.equals(Drafts.MAIN_FILE))) {
      wrap(node, Urls.line(skillId, path, Integer.parseInt(place.group(2))));
    } else if (paths.contains(path)) {
      wrap(node, Urls.file(skillId, path));
    }
  }

  private static void wrap(Node node, String url) {
    Link link = new Link(url, null);
    node.insertBefore(link);
    link.appendChild(node);
  }
}

package dev.skillstream.console;

import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.mentions.Labels;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.NamedForm;
import dev.skillstream.mentions.Style;
import dev.skillstream.mentions.Target;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.query.Resource;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Text;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.strikethrough.StrikethroughExtension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.ext.heading.anchor.HeadingAnchorExtension;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.NodeRenderer;
import org.commonmark.renderer.html.HtmlNodeRendererContext;
import org.commonmark.renderer.html.HtmlRenderer;
import org.jspecify.annotations.Nullable;

/**
 * A stranger's markdown as safe HTML. Raw HTML stays text, a link is made only if it leads
 * somewhere harmless, and no image is loaded from another site.
 *
 * @param file the text's path in its skill
 * @param paths the skill's resources
 */
record Markdown(String skillId, String file, Set<String> paths) implements Style {
  private static final String BROKEN = "broken:";
  private static final String ANCHOR = "s-";
  private static final Pattern EXTERNAL = Pattern.compile("(?is)(https?://|mailto:).+");
  private static final List<Extension> EXTENSIONS =
      List.of(
          TablesExtension.create(),
          StrikethroughExtension.create(),
          HeadingAnchorExtension.builder().idPrefix(ANCHOR).build());
  private static final Parser PARSER =
      Parser.builder().extensions(EXTENSIONS).maxOpenBlockParsers(32).build();

  static Markdown in(Document document, String file) {
    return new Markdown(
        document.skill().id(),
        file,
        document.resources().stream().map(Resource::path).collect(Collectors.toSet()));
  }

  String html(Text text, Map<String, Target> targets) {
    String markdown = text.render(this, targets).replace("\uFEFF", "");
    int header = file.equals(Drafts.MAIN_FILE) ? 0 : FrontmatterBlock.endIfYaml(markdown);
    try {
      return HtmlRenderer.builder()
          .extensions(EXTENSIONS)
          .escapeHtml(true)
          .nodeRendererFactory(LinkRenderer::new)
          .build()
          .render(
              PARSER.parse(
                  markdown
                          .substring(0, header)
                          .lines()
                          .map(line -> "    " + line + "\n")
                          .collect(Collectors.joining())
                      + "\n"
                      + markdown.substring(header)));
    } catch (StackOverflowError e) {
      return "<p>This text is nested too deeply to show. Open the editor to read it.</p>";
    }
  }

  @Override
  public String inline(Target target) {
    return "["
        + Labels.escaped(NamedForm.nameOf(target, skillId))
        + "]("
        + destination(target)
        + ")";
  }

  @Override
  public String destination(Target target) {
    return target.type() == TargetType.SKILL
        ? Urls.skill(target.id())
        : Urls.file(target.skillId(), target.path());
  }

  @Override
  public String unknown(Mention mention) {
    return mention.destination()
        ? BROKEN
        : "[" + Style.super.unknown(mention) + "](" + BROKEN + ")";
  }

  /** Where a destination leads within the console; null if nowhere. */
  private @Nullable String resolve(String destination) {
    String[] parts = destination.split("#", 2);
    String fragment = parts.length == 2 ? "#" + ANCHOR + parts[1] : "";
    if (parts[0].isEmpty() || parts[0].matches("/(vault/)?skills/[^\\\\]+")) {
      return parts[0] + fragment;
    }
    String path = FilePaths.normalize(FilePaths.folderOf(file) + FilePaths.decode(parts[0]));
    return paths.contains(path) ? Urls.file(skillId, path) + fragment : null;
  }

  private final class LinkRenderer implements NodeRenderer {
    private final HtmlNodeRendererContext context;

    LinkRenderer(HtmlNodeRendererContext context) {
      this.context = context;
    }

    @Override
    public Set<Class<? extends Node>> getNodeTypes() {
      return Set.of(Link.class, Image.class);
    }

    @Override
    public void render(Node node) {
      String destination =
          node instanceof Link link ? link.getDestination() : ((Image) node).getDestination();
      String inside = resolve(destination);
      if (node instanceof Image && inside != null && inside.contains("/resources/")) {
        String alt =
            node.getFirstChild() instanceof org.commonmark.node.Text label
                ? label.getLiteral()
                : "";
        context
            .getWriter()
            .tag(
                "img",
                Map.of("src", inside.replaceFirst("/resources/", "/raw/"), "alt", alt),
                true);
      } else if (inside != null) {
        wrap(
            node,
            "a",
            Map.of("href", inside, "class", inside.startsWith("/") ? "mention" : "anchor"));
      } else if (EXTERNAL.matcher(destination).matches()) {
        wrap(
            node,
            "a",
            Map.of("href", context.encodeUrl(destination), "rel", "noopener noreferrer nofollow"));
      } else {
        wrap(
            node,
            "span",
            destination.startsWith(BROKEN)
                ? Map.of("class", "broken", "title", "The target of this mention has been deleted")
                : Map.of("class", "dead", "title", destination));
      }
    }

    private void wrap(Node node, String tag, Map<String, String> attributes) {
      context.getWriter().tag(tag, attributes);
      for (Node child = node.getFirstChild(); child != null; child = child.getNext()) {
        context.render(child);
      }
      context.getWriter().tag("/" + tag);
    }
  }
}

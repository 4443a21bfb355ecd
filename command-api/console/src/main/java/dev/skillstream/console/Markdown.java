package dev.skillstream.console;

import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.mentions.Labels;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.NamedForm;
import dev.skillstream.mentions.Style;
import dev.skillstream.mentions.Target;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.message.NamedReference;
import dev.skillstream.query.Resource;
import dev.skillstream.read.ContentBudget;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Text;
import dev.skillstream.wire.Limits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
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
 * @param pageOf the page of the file at a path, if it has one
 * @param names makes links of the names in the text; null where there are no pages for them
 */
record Markdown(
    String skillId,
    String file,
    Function<String, @Nullable String> pageOf,
    @Nullable LinkedNames names)
    implements Style {
  private static final int MAX_CELLS = 200_000;
  private static final int MAX_MARKDOWN = 3 * Limits.MARKDOWN_SIZE / 2;
  // Knowing each node's line doubles the tree.
  private static final int MAX_WITH_LINES = 256 * Limits.KIB;
  private static final int MAX_HTML = 8 * Limits.MIB;

  // The tree of a large text can take a hundred times its size.
  private static final Semaphore PARSERS = new Semaphore(2, true);
  private static final String BROKEN = "broken:";
  private static final String ANCHOR = "s-";
  private static final Pattern EXTERNAL = Pattern.compile("(?is)(https?://|mailto:).+");
  private static final List<Extension> EXTENSIONS =
      List.of(
          TablesExtension.builder().maxCells(MAX_CELLS).build(),
          StrikethroughExtension.create(),
          HeadingAnchorExtension.builder().idPrefix(ANCHOR).build());
  private static final Parser PARSER =
      Parser.builder().extensions(EXTENSIONS).maxOpenBlockParsers(32).build();

  private static final Parser PARSER_WITH_LINES =
      Parser.builder()
          .extensions(EXTENSIONS)
          .maxOpenBlockParsers(32)
          .includeSourceSpans(org.commonmark.parser.IncludeSourceSpans.BLOCKS_AND_INLINES)
          .build();

  static Markdown in(Document document, String file, List<NamedReference> naming) {
    // A reference counts the lines of SKILL.md's frontmatter, which the text here is without.
    int above =
        file.equals(Drafts.MAIN_FILE)
            ? (int) SkillTexts.headerOf(document.skill()).lines().count()
            : 0;
    return in(
        document.skill().id(),
        file,
        document.resources().stream().map(Resource::path).collect(Collectors.toSet()),
        naming.stream()
            .filter(name -> name.sourcePath().equals(file))
            .map(name -> new LinkedNames.OnLine(name.line() - above, name))
            .toList());
  }

  static Markdown in(
      String skillId, String file, Set<String> paths, List<LinkedNames.OnLine> names) {
    return new Markdown(
        skillId,
        file,
        path ->
            paths.contains(path)
                ? Urls.file(skillId, path)
                : path.equals(Drafts.MAIN_FILE) && !skillId.isEmpty() ? Urls.skill(skillId) : null,
        new LinkedNames(skillId, paths, names));
  }

  /** A text that would make too large a page is shown as it was written. */
  String html(Text text, Map<String, Target> targets, ContentBudget budget) {
    String markdown = text.render(this, targets, budget).replace("\uFEFF", "");
    if (markdown.length() > MAX_MARKDOWN) {
      return plain(text);
    }
    PARSERS.acquireUninterruptibly();
    try {
      Node tree =
          (names == null || markdown.length() > MAX_WITH_LINES ? PARSER : PARSER_WITH_LINES)
              .parse(withHeaderAsCode(markdown));
      if (names != null) {
        names.addTo(tree);
      }
      Page page = new Page();
      HtmlRenderer.builder()
          .extensions(EXTENSIONS)
          .escapeHtml(true)
          .nodeRendererFactory(LinkRenderer::new)
          .attributeProviderFactory(context -> Markdown::describe)
          .build()
          .render(tree, page);
      budget.build(page.html.length());
      return page.html.toString();
    } catch (IllegalArgumentException | StackOverflowError tooMuch) {
      return plain(text);
    } finally {
      PARSERS.release();
    }
  }

  /** The editor scrolls its preview by the lines, and a keyboard scrolls what can be focused. */
  private static void describe(Node node, String tag, Map<String, String> attributes) {
    if (node instanceof org.commonmark.node.Block
        && !tag.equals("code")
        && !node.getSourceSpans().isEmpty()) {
      attributes.put("data-source-line", Integer.toString(LinkedNames.lineOf(node)));
    }
    if (tag.equals("pre") || tag.equals("table")) {
      attributes.put("tabindex", "0");
    }
  }

  /** It always adds one line, so the parser's index of a later line is that line's number. */
  private String withHeaderAsCode(String markdown) {
    int header = file.equals(Drafts.MAIN_FILE) ? 0 : FrontmatterBlock.endIfYaml(markdown);
    return markdown
            .substring(0, header)
            .lines()
            .map(line -> "    " + line + "\n")
            .collect(Collectors.joining())
        + "\n"
        + markdown.substring(header);
  }

  private static String plain(Text text) {
    return "<p class=\"muted\">This text is too large or too deeply nested to format.</p><pre>"
        + text.value().replace("&", "&amp;").replace("<", "&lt;")
        + "</pre>";
  }

  /** Refuses to grow past its limit, as the parser does with a table. */
  private static final class Page implements Appendable {
    final StringBuilder html = new StringBuilder();

    @Override
    public Page append(CharSequence text) {
      return append(text, 0, text.length());
    }

    @Override
    public Page append(CharSequence text, int start, int end) {
      if (html.length() + end - start > MAX_HTML) {
        throw new IllegalArgumentException("The page is too large");
      }
      html.append(text, start, end);
      return this;
    }

    @Override
    public Page append(char c) {
      return append(String.valueOf(c));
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
      return parts[0].contains("/lines/") ? destination : parts[0] + fragment;
    }
    String page =
        pageOf.apply(FilePaths.normalize(FilePaths.folderOf(file) + FilePaths.decode(parts[0])));
    return page == null ? null : page + fragment;
  }

  private final class LinkRenderer implements NodeRenderer {
    private final HtmlNodeRendererContext context;

    // One long definition may be used thousands of times.
    private final Map<String, Optional<String>> resolved = new HashMap<>();

    LinkRenderer(HtmlNodeRendererContext context) {
      this.context = context;
    }

    @Override
    public Set<Class<? extends Node>> getNodeTypes() {
      return Set.of(Link.class, Image.class, LinkedNames.Listing.class);
    }

    @Override
    public void render(Node node) {
      if (node instanceof LinkedNames.Listing) {
        context.getWriter().tag("pre", Map.of("tabindex", "0"));
        wrap(node, "code", Map.of());
        context.getWriter().tag("/pre");
        return;
      }
      String destination =
          node instanceof Link link ? link.getDestination() : ((Image) node).getDestination();
      String inside =
          resolved
              .computeIfAbsent(destination, same -> Optional.ofNullable(resolve(same)))
              .orElse(null);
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

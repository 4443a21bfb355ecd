package dev.skillstream.mentions;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Mentions as named links, which an editor can show and which turn back into the stored form. */
public record EditorForm(String skillId) implements Style {
  // Marks a link whose label is the author's own, so that only its URL turns back into a token.
  private static final String OWN_LABEL = "&label=own";
  private static final String HREF =
      "/vault/skills/[^\\r"
          + "\\n"
          + "?\\[]{0,5000}+\\?mention=(skill|resource)(?::|%3A)(\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12})";
  private static final Pattern LINK =
      Pattern.compile(
          "(?<!\\\\)\\[(?:\\\\.|[^\\[\\]\\\\\\r\\n]++){0,400}+]\\("
              + HREF
              + "\\)|(?<=[(<\\s\"'])"
              + HREF.replace("?\\[]", "?\\[ (]")
              + OWN_LABEL,
          Pattern.CASE_INSENSITIVE);

  @Override
  public String inline(Target target) {
    String label =
        NameStyle.label(target, skillId).replace("`", "").replaceAll("[\\[\\]\\\\]", "\\\\$0");
    return "[" + label + "](" + href(target, "%?[`") + ")";
  }

  @Override
  public String destination(Target target) {
    return href(target, "%?[`# ()<>") + OWN_LABEL;
  }

  @Override
  public String unknown(Mention mention) {
    return mention.type().token(mention.value());
  }

  @Override
  public boolean unescapes() {
    return false;
  }

  /** The stored form of an edited text. */
  public static String toStorage(String text) {
    if (!text.contains("?mention=")) {
      return text;
    }
    CodeRegions code = new CodeRegions(text);
    List<Edit> edits = new ArrayList<>();
    for (Matcher link = LINK.matcher(text); link.find(); ) {
      int group = link.group(1) != null ? 1 : 3;
      if (!code.contains(link.start())) {
        String token = "[[" + link.group(group) + ":" + link.group(group + 1) + "]]";
        edits.add(new Edit(link.start(), link.end(), token.toLowerCase(Locale.ROOT)));
      }
    }
    return Edit.apply(text, edits);
  }

  private static String href(Target target, String special) {
    return NameStyle.page(target, path -> FilePaths.encode(path, c -> special.indexOf(c) >= 0))
        + "?mention="
        + target.type().word()
        + ":"
        + target.id();
  }
}

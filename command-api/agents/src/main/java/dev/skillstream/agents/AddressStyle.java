package dev.skillstream.agents;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.mentions.Labels;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.NamedForm;
import dev.skillstream.mentions.Style;
import dev.skillstream.mentions.Target;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Mentions as markdown links to addresses that the tools accept, and back. */
record AddressStyle(String vault, String skillId) implements Style {
  private static final Pattern LINK =
      Pattern.compile(
          "\\[@(?:\\\\.|[^\\]\\\\\\n"
              + "]){0,600}+]\\((skill://[^\\s()#]++)\\)|(?<=]\\(|]: )(skill://[^\\s()#]++)");

  @Override
  public String inline(Target target) {
    return "[@"
        + Labels.escaped(NamedForm.nameOf(target, skillId))
        + "]("
        + destination(target)
        + ")";
  }

  @Override
  public String destination(Target target) {
    return SkillUri.of(vault, target.skillSlug(), target.path());
  }

  /** What is read may be saved again, so a broken mention stays what it is. */
  @Override
  public String unknown(Mention mention) {
    return mention.type().token(mention.value());
  }

  @Override
  public boolean unescapes() {
    return false;
  }

  /** {@code tokenOf} gives an address's mention. */
  static String toStorage(String text, Function<MatchResult, String> tokenOf) {
    return LINK.matcher(text).replaceAll(link -> Matcher.quoteReplacement(tokenOf.apply(link)));
  }

  static SkillUri addressIn(MatchResult link) {
    return SkillUri.parse(requireNonNullElse(link.group(1), link.group(2)));
  }
}

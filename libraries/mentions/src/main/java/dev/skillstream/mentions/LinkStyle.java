package dev.skillstream.mentions;

import static java.util.Objects.requireNonNullElse;

/** Markdown links to {@code /skills/<slug>}: REST's {@code renderedMarkdown}. */
public final class LinkStyle implements Style {
  @Override
  public String inline(Target target) {
    String label =
        target.type() == TargetType.SKILL
            ? target.skillName()
            : requireNonNullElse(target.title(), target.path());
    return "[" + Labels.escaped(label) + "](" + destination(target) + ")";
  }

  @Override
  public String destination(Target target) {
    String skill = "/skills/" + target.skillSlug();
    return target.type() == TargetType.SKILL
        ? skill
        : skill + "/resources/" + target.id().substring(0, 8);
  }
}

package dev.skillstream.mentions;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Names in backticks: tRPC's plain and linked renderings.
 *
 * @param skillId the skill being read
 * @param plainDestinations how the plain rendering writes a link's URL; null for the linked one
 */
public record NameStyle(String skillId, @Nullable FolderStyle plainDestinations) implements Style {
  @Override
  public String inline(Target target) {
    String name = Labels.code(label(target, skillId));
    return plainDestinations == null ? "[" + name + "](" + destination(target) + ")" : name;
  }

  @Override
  public String destination(Target target) {
    return plainDestinations != null
        ? plainDestinations.destination(target)
        : page(target, FilePaths::urlEncoded)
            + "?mention="
            + target.type().word()
            + "%3A"
            + target.id();
  }

  @Override
  public String unknown(Mention mention) {
    String words = Style.super.unknown(mention);
    return mention.destination() ? words : Labels.code(words);
  }

  static String label(Target target, String readingSkillId) {
    if (target.type() == TargetType.SKILL) {
      return target.skillName();
    }
    return target.skillId().equals(readingSkillId)
        ? target.path()
        : target.path() + " for " + target.skillName();
  }

  static String page(Target target, UnaryOperator<String> encoding) {
    String skill = "/vault/skills/" + target.skillId();
    return target.type() == TargetType.SKILL
        ? skill
        : skill + "/resources/" + encoding.apply(target.path());
  }
}

package dev.skillstream.mentions;

import java.util.List;
import java.util.Map;

/** How a rendering writes a target. */
public interface Style {
  /** For a mention in running text. */
  String inline(Target target);

  /** For a mention that stands where a link's URL would. */
  String destination(Target target);

  /** For a mention whose target is deleted, or hidden from the reader. */
  default String unknown(Mention mention) {
    return "(unknown " + mention.type().word() + ")";
  }

  /** False for texts that will be stored again, where an escaped mention must stay escaped. */
  default boolean unescapes() {
    return true;
  }

  /** Renders a text whose mentions have been scanned. */
  default String render(String text, List<Mention> mentions, Map<String, Target> targets) {
    return Mentions.replace(
        text,
        mentions,
        mention -> {
          if (mention.form() != Mention.Form.PERSISTED) {
            return mention.form() == Mention.Form.ESCAPED && unescapes() ? mention.value() : null;
          }
          Target target = targets.get(mention.value());
          if (target == null || target.type() != mention.type()) {
            return unknown(mention);
          }
          return mention.destination() ? destination(target) : inline(target);
        });
  }
}

package dev.skillstream.skill;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Style;
import dev.skillstream.mentions.Target;
import dev.skillstream.read.ContentBudget;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A stored text with its mentions, scanned once for all its renderings. */
public record Text(String value, List<Mention> mentions) {
  public static final Text EMPTY = new Text("", List.of());

  // A hash names its content for good, so an entry is never stale. No content is kept here.
  private static final Cache<String, List<Mention>> SCANS =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(50_000)
          .<String, List<Mention>>weigher((hash, mentions) -> 1 + mentions.size())
          .build();

  static Text stored(String hash, String value) {
    return new Text(value, SCANS.get(hash, same -> List.copyOf(Mentions.scan(value))));
  }

  public static Text scanned(String value) {
    return new Text(value, Mentions.scan(value));
  }

  public Stream<String> targetIds() {
    return mentions.stream()
        .filter(mention -> mention.form() == Mention.Form.PERSISTED)
        .map(Mention::value);
  }

  /** A mention may grow a hundredfold, so the result is counted before it is built. */
  public String render(Style style, Map<String, Target> targets, ContentBudget budget) {
    Map<Target, String> inline = new HashMap<>();
    Map<Target, String> destinations = new HashMap<>();
    return new Style() {
      @Override
      public String inline(Target target) {
        return counted(inline.computeIfAbsent(target, style::inline));
      }

      @Override
      public String destination(Target target) {
        return counted(destinations.computeIfAbsent(target, style::destination));
      }

      @Override
      public String unknown(Mention mention) {
        return style.unknown(mention);
      }

      @Override
      public boolean unescapes() {
        return style.unescapes();
      }

      private String counted(String written) {
        budget.build(written.length());
        return written;
      }
    }.render(value, mentions, targets);
  }
}

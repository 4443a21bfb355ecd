package dev.skillstream.cli.find;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Help;
import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.cli.shared.Session;
import dev.skillstream.message.SearchHits;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.remote.Address;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class SearchCommand {
  private SearchCommand() {}

  @Command(
      name = "search",
      description = "Search names, descriptions and texts; typos are forgiven.",
      footer = {"  skillstream search pull request --limit 20"})
  static void run(
      @Parameters(paramLabel = "WORDS", arity = "1..*") List<String> words,
      @Option(names = "--limit", paramLabel = "N", description = "Default: 10.")
          @Nullable Integer limit,
      @Option(names = "--vault", paramLabel = "VAULT", description = Help.ONE_VAULT)
          @Nullable String vault,
      @Mixin Session session)
      throws IOException {
    SearchHits found =
        session
            .api()
            .get(
                Address.of("search")
                    .with(new SkillMessages.SearchQuery(String.join(" ", words), vault, limit)),
                SearchHits.class);
    session.showAll(
        found.items(),
        "Nothing found.",
        hit ->
            List.of(
                hit.vault().slug() + "/" + hit.slug(),
                hit.matchType() + (hit.weak() ? ", weak" : ""),
                hit.deprecation() != null
                    ? "Is " + hit.deprecation().words() + "."
                    : requireNonNullElse(hit.snippet(), Phrases.shorten(hit.description()))));
    if (found.total() > found.items().size()) {
      session.terminal.note("The best " + found.items().size() + " of " + found.total() + ".");
    }
  }
}

package dev.skillstream.cli.shared;

import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The skill that a command is about. */
public final class SkillArgument {
  @Parameters(index = "0", paramLabel = "SKILL", description = "A slug, vault/slug or an id.")
  public String reference;

  @Option(names = "--vault", paramLabel = "VAULT", description = "The vault to look in.")
  public @Nullable String vault;

  public Address address(String... rest) {
    return Address.skill(reference, vault).then(rest);
  }

  /** The skill, without its files' content. */
  public SkillView outline(Session session) throws IOException {
    return session.api().get(address().with(SkillMessages.GetQuery.OUTLINE), SkillView.class);
  }
}

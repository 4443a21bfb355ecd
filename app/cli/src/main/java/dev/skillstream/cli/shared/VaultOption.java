package dev.skillstream.cli.shared;

import dev.skillstream.wire.Reserved;
import picocli.CommandLine.Option;

/** The one vault that a command works on. */
public final class VaultOption {
  @Option(
      names = "--vault",
      paramLabel = "VAULT",
      defaultValue = Reserved.PERSONAL_VAULT_SLUG,
      description = Help.OWN_VAULT)
  public String name;
}

package dev.skillstream.wire;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a vault's owner can choose. Later versions add settings, and values of a setting. */
public enum VaultSetting {
  /** Whether a write that brings a secret or hidden text gets a warning, or is refused. */
  SECRETS("warn", "refuse"),

  /**
   * Whether skills and links can change directly, or only by a proposal that someone else approves.
   */
  REVIEW("optional", "required");

  public static final String REQUIRED = "required";

  public static final String REFUSE = "refuse";

  @SuppressWarnings("ImmutableEnumChecker") // List.of gives an immutable list.
  private final List<String> choices;

  VaultSetting(String... choices) {
    this.choices = List.of(choices);
  }

  public static Optional<VaultSetting> named(String name) {
    return Stream.of(values()).filter(setting -> setting.word().equals(name)).findAny();
  }

  /** Its name in commands, facts and tables. */
  public String word() {
    return Words.of(this);
  }

  public List<String> choices() {
    return choices;
  }

  /** The value of a vault whose owner has not chosen one. It changes nothing for any program. */
  public String byDefault() {
    return choices.get(0);
  }
}

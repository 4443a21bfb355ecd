package dev.skillstream.message;

import org.jspecify.annotations.Nullable;

/** A vault as its member sees it. */
public record VaultView(
    String id,
    String slug,
    String name,
    String type,
    @Nullable String color,
    boolean isReadOnly,
    boolean isEnabled) {
  public static VaultView of(Membership vault) {
    return new VaultView(
        vault.id(),
        vault.slug(),
        vault.name(),
        vault.type(),
        vault.color(),
        !vault.manages(),
        vault.enabled());
  }
}

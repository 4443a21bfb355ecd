package dev.skillstream.message;

import dev.skillstream.value.Role;
import dev.skillstream.wire.Words;
import org.jspecify.annotations.Nullable;

/** A vault, as one of its members sees it. */
public record Membership(
    String id,
    String slug,
    String name,
    String type,
    @Nullable String color,
    String role,
    boolean enabled,
    String createdAt) {
  /** Whether the member is the vault's owner or one of its admins. */
  public boolean manages() {
    return !role.equals(Words.of(Role.MEMBER));
  }
}

package dev.skillstream.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A row of {@code invitation}, with its vault. */
public record Invitation(
    String id,
    String vaultId,
    String vaultSlug,
    String vaultName,
    String vaultType,
    @Nullable String vaultColor,
    String email,
    String role,
    String status,
    String invitedByUserId,
    String expiresAt,
    String createdAt,
    String updatedAt) {
  public boolean overdueAt(Instant now) {
    return !now.isBefore(Instant.parse(expiresAt));
  }
}

package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A token, without its secret.
 *
 * @param proposeOnly whether it can propose, though it is read-only
 * @param vaultIds the only vaults that it reaches; null for all of its user's
 */
public record Token(
    String id,
    String userId,
    String label,
    String createdAt,
    @Nullable String expiresAt,
    boolean readOnly,
    boolean proposeOnly,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> vaultIds) {
  /** What it cannot do, in words; empty if it can do all that its user can. */
  public String limits() {
    return Stream.of(
            proposeOnly ? "propose-only" : readOnly ? "read-only" : "",
            vaultIds == null
                ? ""
                : vaultIds.size() == 1 ? "one vault" : vaultIds.size() + " vaults")
        .filter(word -> !word.isEmpty())
        .collect(Collectors.joining(", "));
  }
}

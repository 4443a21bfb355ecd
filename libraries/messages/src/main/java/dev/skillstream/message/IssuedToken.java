package dev.skillstream.message;

import org.jspecify.annotations.Nullable;

/** The id of a new user or token, with the secret, which is shown only this once. */
public record IssuedToken(String id, String token, @Nullable String expiresAt) {}

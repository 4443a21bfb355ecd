package dev.skillstream.message;

/** The id of a new user or token, with the secret, which is shown only this once. */
public record IssuedToken(String id, String token) {}

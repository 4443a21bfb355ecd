package dev.skillstream.message;

/**
 * The answer to a write with {@code Prefer: return=minimal}. The write is stored, but a read may
 * not show it for a moment.
 *
 * @param version the skill's version after the write
 */
public record Receipt(String id, int version, long sequence, boolean changed, String commandId) {}

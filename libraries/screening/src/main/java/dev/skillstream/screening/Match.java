package dev.skillstream.screening;

/**
 * Where the bytes of a {@link Sighting} lie.
 *
 * @param identity what makes it the same as another, whatever its layout
 */
@SuppressWarnings("ArrayRecordComponent") // Hashed once, never compared.
record Match(String code, String kind, int start, int end, byte[] identity) {}

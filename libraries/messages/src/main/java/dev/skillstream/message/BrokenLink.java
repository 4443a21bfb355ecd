package dev.skillstream.message;

/** Mentions in one text of something that is deleted. */
public record BrokenLink(End source, End target, int mentions) {}

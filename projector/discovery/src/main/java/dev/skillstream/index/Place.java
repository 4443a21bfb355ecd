package dev.skillstream.index;

/**
 * How far an index has followed one vault.
 *
 * @param rules the version of the rules that it was made by
 * @param edition changes when the tables are rebuilt
 * @param commandId of the command at {@code sequence}, which tells this log from another
 */
public record Place(int rules, String edition, long sequence, String commandId) {}

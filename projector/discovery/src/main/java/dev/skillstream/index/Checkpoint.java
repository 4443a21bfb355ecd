package dev.skillstream.index;

/**
 * How far an index has followed one vault.
 *
 * @param rules the version of the rules that it was made by
 * @param generation changes when the tables are rebuilt
 * @param commandId of the command at {@code sequence}, which tells this log from another
 */
public record Checkpoint(int rules, String generation, long sequence, String commandId) {}

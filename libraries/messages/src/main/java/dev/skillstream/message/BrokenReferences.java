package dev.skillstream.message;

import java.util.List;

/**
 * The references that one command broke by what it did to one skill or vault.
 *
 * @param cause deleted, renamed, file_gone, use_ended or use_lapsed
 * @param what that in words, such as "auth was renamed to login"
 * @param vault the slug of the vault that has the command
 * @param mend how to mend them, in words
 */
public record BrokenReferences(
    String cause,
    String what,
    String vault,
    long sequence,
    String actorName,
    String time,
    String mend,
    List<ReferenceView> references) {}

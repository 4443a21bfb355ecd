package dev.skillstream.rest;

import static java.util.Objects.requireNonNull;

import dev.skillstream.message.TimeInput;
import java.util.Map;

/**
 * What each parameter of the REST API means. A name means the same on every route, unless a route
 * has an entry of its own.
 */
final class Parameters {
  private static final String TIME = " " + TimeInput.FORMS + ".";

  private static final Map<String, String> MEANINGS =
      Map.ofEntries(
          Map.entry("skill", "A skill's id or slug."),
          Map.entry("setting", "The name of a vault's setting, such as secrets."),
          Map.entry(
              "vault",
              "A vault's id or slug. In a query it limits the answer to that vault, or picks among"
                  + " the vaults that have a slug."),
          Map.entry(
              "owner",
              "A user's id, name or email address. It limits the answer to the vaults that they"
                  + " own."),
          Map.entry("at", "Answer as of this moment:" + TIME),
          Map.entry("from", "The moment to start at:" + TIME),
          Map.entry("to", "The moment to end at; by default now:" + TIME),
          Map.entry(
              "/skills/{skill}/diff from",
              "The earlier version, or 0 for the nothing before the first."),
          Map.entry("/skills/{skill}/diff to", "The later version."),
          Map.entry(
              "since",
              "The figures start with the day in UTC of this moment, by default 30 days ago:"
                  + TIME),
          Map.entry("user", "A user's name or id."),
          Map.entry("other", "The id or slug of the vault that is used."),
          Map.entry(
              "file", "The path of one of the skill's files, for the references to that alone."),
          Map.entry(
              "propose",
              "Store the change as a proposal, and do not apply it. The answer is then 202, with a"
                  + " proposalId."),
          Map.entry(
              "title",
              "With propose, the proposal's title. Default: one that is made from the change."),
          Map.entry("proposal", "A proposal's id, or at least its first eight characters."),
          Map.entry("status", "open, approved, rejected, withdrawn, purged or all. Default: open."),
          Map.entry("token", "A token's id."),
          Map.entry("command", "A command's id, or the Idempotency-Key that it was sent with."),
          Map.entry("invitation", "An invitation's id."),
          Map.entry("link", "A manual link's id."),
          Map.entry("resource", "The id of one of the skill's files."),
          Map.entry("share", "A share link's id, or to read or import it, the secret in its URL."),
          Map.entry("skills", "Skill ids, with commas between them."),
          Map.entry("version", "Answer as of this version of the skill, or of the first skill."),
          Map.entry("all", "Also give what happened to members, invitations and share links."),
          Map.entry("format", "The form to send the events in. Default: jsonl."),
          Map.entry("contains", "Give only the skills that contain this text."),
          Map.entry("content", "With false, the content of the skill's files is left out."),
          Map.entry("q", "The words to look for."),
          Map.entry("cursor", "The nextCursor of the page before."),
          Map.entry("limit", "The most items to give."),
          Map.entry(
              "named",
              "Also give named references: places where a text names a skill without linking to"
                  + " it."),
          Map.entry("depth", "How many links away to go."),
          Map.entry("dryRun", "Answer with the problems or the link changes, and store nothing."),
          Map.entry(
              "snapshot", "Begin with the present graph, as changes with the cause snapshot."),
          Map.entry(
              "Idempotency-Key",
              "A write that is repeated with the same key within 7 days is applied once, and gets"
                  + " its first answer."),
          Map.entry(
              "If-Match",
              "The version that the skill must be at, as its ETag. Any other version gets 412."),
          Map.entry(
              "Prefer",
              "With return=minimal the answer is a Receipt, and comes before reads show the"
                  + " write."),
          Map.entry(
              "Last-Event-ID",
              "The id of the last event that was read. The feed goes on after it."));

  private Parameters() {}

  /** Throws for a parameter that has no entry, so that none can be added without one. */
  static String describe(Route route, String name) {
    return requireNonNull(
        MEANINGS.getOrDefault(
            route.path().substring(Rest.ROOT.length()) + " " + name, MEANINGS.get(name)),
        () -> name + " of " + route.path() + " has no description");
  }
}

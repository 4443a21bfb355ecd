package dev.skillstream.history;

import dev.skillstream.caller.Caller;
import dev.skillstream.message.Page;
import dev.skillstream.message.StoredFinding;
import dev.skillstream.query.SecretQueries;
import dev.skillstream.read.Reads;
import dev.skillstream.screening.Screen;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Searches all that a vault has ever held for secrets and hidden text: its skills in the order of
 * their ids, and then its manual links. A page ends once it has read or found enough, if need be in
 * the middle of a skill.
 */
public record SecretSearch(Reads reads, Database database) {
  private static final int PAGE_BYTES = 16 * Limits.MIB;
  private static final int PAGE_FINDINGS = 1_000;

  /** A skill's id, and the hash of the last of its contents that was searched. */
  private static final Pattern IN_SKILLS = Pattern.compile("([0-9a-f-]{36}|)_([0-9a-f]{64}|)");

  private static final Pattern IN_LINKS =
      Pattern.compile("links_(\\d{1,18})_(\\d{1,9})_(\\d{1,9})");

  /** For any member, who could read each of those versions too. */
  public Page<StoredFinding> page(Caller caller, String vault, @Nullable String cursor, int limit) {
    String vaultId = caller.vault(vault).id();
    Matcher skill = IN_SKILLS.matcher(cursor == null ? "_" : cursor);
    Matcher link = IN_LINKS.matcher(String.valueOf(cursor));
    if (skill.matches()) {
      return skills(caller, vaultId, skill.group(1), skill.group(2), limit);
    } else if (link.matches()) {
      return links(caller, vaultId, link, limit);
    }
    throw Page.invalidCursor();
  }

  private Page<StoredFinding> skills(
      Caller caller, String vaultId, String fromId, String afterHash, int limit) {
    List<String> ids =
        reads.read(
            caller,
            reading ->
                new SecretQueries(reading.tables().sql()).skills(vaultId, fromId, limit + 1));
    List<StoredFinding> found = new ArrayList<>();
    long bytes = 0;
    for (int index = 0; index < ids.size(); index++) {
      String id = ids.get(index);
      if (index == limit || bytes >= PAGE_BYTES || found.size() >= PAGE_FINDINGS) {
        return new Page<>(found, id + "_");
      }
      String after = id.equals(fromId) ? afterHash : "";
      SkillSearch search = database.read(sql -> new SkillSearch(sql, id, after.isEmpty()));
      found.addAll(search.inFields());
      bytes += search.sizeOfFields();
      for (String hash : search.hashesAfter(after)) {
        byte[] content =
            reads.<byte @Nullable []>read(
                caller, reading -> reading.tables().skills().content(id, hash));
        if (content != null) {
          found.addAll(search.inContent(hash, content));
          bytes += content.length;
        }
        if (bytes >= PAGE_BYTES || found.size() >= PAGE_FINDINGS) {
          return new Page<>(found, id + "_" + hash);
        }
      }
    }
    return new Page<>(found, "links_0_0_0");
  }

  private Page<StoredFinding> links(Caller caller, String vaultId, Matcher after, int limit) {
    return reads
        .read(
            caller,
            reading ->
                Page.of(
                    new SecretQueries(reading.tables().sql())
                        .notes(
                            vaultId,
                            caller.vaultIds(),
                            Long.parseLong(after.group(1)),
                            Integer.parseInt(after.group(2)),
                            Integer.parseInt(after.group(3)),
                            limit + 1),
                    limit,
                    link ->
                        "links_"
                            + link.sequence()
                            + "_"
                            + link.eventIndex()
                            + "_"
                            + link.linkIndex()))
        .map(links -> links.stream().flatMap(link -> inLink(link).stream()).toList());
  }

  private List<StoredFinding> inLink(SecretQueries.Note link) {
    String text = link.kind() + "\n" + link.note();
    return Screen.scan(text).isEmpty()
        ? List.of()
        : database
            .read(sql -> new SkillSearch(sql, link.skillId(), false))
            .inLink(text, link.current());
  }
}

package dev.skillstream.system;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.event.Event;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.json.Json;
import dev.skillstream.testbed.Http;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.TopicScan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Holds the log and the tables against what the writers were told. */
public final class LogAudit {
  private final List<String> faults = new ArrayList<>();
  private final Map<String, Event> lastByVault = new HashMap<>();
  private final Map<String, List<String>> bodiesByKey = new HashMap<>();
  private final Map<String, List<String>> keysBySkill = new HashMap<>();

  private LogAudit() {}

  /** Everything that is lost, doubled, half applied or out of order; empty if all is well. */
  public static List<String> of(List<Writers.Subject> subjects, Cluster cluster, Http admin) {
    LogAudit verdict = new LogAudit();
    try (TopicScan scan = new TopicScan(cluster, cluster.topics().events())) {
      scan.forEachEvent(verdict::follow);
    }
    verdict
        .lastByVault
        .values()
        .forEach(
            last ->
                verdict.expect(
                    last.getLast(), "command " + last.getCommandId() + " has no last event"));
    subjects.forEach(subject -> verdict.check(subject, admin));
    List<String> report = admin.rest("POST", "/admin/check", null).text().lines().toList();
    verdict.expect(
        Json.parse(report.get(report.size() - 1)).path("differences").asInt(-1) == 0,
        "check found " + report.get(report.size() - 1));
    return verdict.faults;
  }

  private void follow(Event event) {
    Event before = lastByVault.put(event.getVaultId(), event);
    boolean inOrder =
        (before == null || before.getLast())
            ? (event.getIndex() == 0
                && event.getSequence() == (before == null ? 1 : before.getSequence() + 1))
            : (event.getIndex() == before.getIndex() + 1
                && event.getSequence() == before.getSequence());
    expect(
        inOrder,
        "vault "
            + event.getVaultId()
            + " has a gap or a repeat at "
            + event.getSequence()
            + "/"
            + event.getIndex());
    String key = event.getCommandId().substring(event.getCommandId().indexOf(':') + 1);
    if (event.getBody() instanceof SkillWritten skill && skill.getVersion() > 1) {
      keysBySkill.computeIfAbsent(skill.getSkillId(), id -> new ArrayList<>()).add(key);
    }
    if (event.getBody() instanceof SkillWritten || event.getBody() instanceof ResourceWritten) {
      bodiesByKey
          .computeIfAbsent(key, id -> new ArrayList<>())
          .add(event.getBody().getClass().getSimpleName());
    }
  }

  private void check(Writers.Subject subject, Http admin) {
    List<String> keys = subject.acknowledged();
    expect(
        keys.equals(keysBySkill.get(subject.skillId())),
        "the log of "
            + subject.skillId()
            + " is not its acknowledged commands, once each and in order");
    keys.forEach(
        key ->
            expect(
                List.of("SkillWritten", "ResourceWritten").equals(bodiesByKey.get(key)),
                "command " + key + " became " + bodiesByKey.get(key)));
    JsonNode skill = admin.get("/skills/" + subject.skillId());
    String last = keys.get(keys.size() - 1);
    expect(
        skill.path("version").asInt() == keys.size() + 1
            && skill.path("originalMarkdown").asText().startsWith(last)
            && skill.at("/resources/0/content").asText().startsWith(last),
        "the tables do not show " + last + " as the last command of its skill");
  }

  private void expect(boolean holds, String otherwise) {
    if (!holds) {
      faults.add(otherwise);
    }
  }
}

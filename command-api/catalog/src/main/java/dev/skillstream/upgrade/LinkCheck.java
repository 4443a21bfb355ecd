package dev.skillstream.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.query.Outline;
import dev.skillstream.query.Tables;
import dev.skillstream.wire.Reserved;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Parses every stored text afresh, and holds its mentions against the link table. */
final class LinkCheck {
  private LinkCheck() {}

  /** Visits each skill whose links are not exactly its mentions of living targets, with why. */
  static void run(Tables tables, BiConsumer<String, String> faults) {
    tables
        .access()
        .vaultIds()
        .forEach(
            vaultId ->
                tables
                    .skills()
                    .forEachOutline(
                        vaultId,
                        skill -> check(tables, skill, fault -> faults.accept(skill.id(), fault))));
  }

  private static void check(Tables tables, Outline skill, Consumer<String> faults) {
    Map<String, List<String>> linked = new HashMap<>();
    tables.links().fromAny(Set.of(skill.id()), Set.of(skill.vaultId())).stream()
        .filter(link -> link.origin().equals(Reserved.MENTION_ORIGIN))
        .forEach(
            link ->
                linked
                    .computeIfAbsent(link.sourceId(), id -> new ArrayList<>())
                    .add(link.targetId()));
    Map<String, String> hashes = new HashMap<>(Map.of(skill.id(), skill.markdownHash()));
    tables.skills().resourcesOf(Set.of(skill.id())).stream()
        .filter(resource -> !resource.binary() && Mentions.isScanned(resource.path()))
        .forEach(resource -> hashes.put(resource.id(), resource.contentHash()));
    hashes.forEach(
        (sourceId, hash) -> {
          byte[] bytes = tables.skills().content(skill.id(), hash);
          List<String> mentioned =
              bytes == null
                  ? List.of()
                  : Mentions.persisted(new String(bytes, UTF_8)).stream()
                      .map(Mention::value)
                      .toList();
          Set<String> living = tables.skills().nodes(Set.copyOf(mentioned)).keySet();
          List<String> links =
              requireNonNullElse(linked.remove(sourceId), List.<String>of()).stream()
                  .sorted()
                  .toList();
          if (bytes == null
              || !mentioned.stream().filter(living::contains).sorted().toList().equals(links)) {
            faults.accept(
                "the links of "
                    + sourceId
                    + " in skill "
                    + skill.slug()
                    + " are not the mentions in its text");
          }
        });
    linked
        .keySet()
        .forEach(
            sourceId ->
                faults.accept(sourceId + " in skill " + skill.slug() + " has links but no text"));
  }
}

package dev.skillstream.console;

import dev.skillstream.message.VaultView;
import dev.skillstream.metering.UsageFigures;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.SkillLists;
import dev.skillstream.skill.SkillOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The pages that list and search skills. */
record ListPages(Reads reads) {
  private static final int PAGE = 50;

  void mount(Router router) {
    router.get("/", visit -> list(visit, visit.frame("").vaults().get(0)));
    router.get("/vaults/{vault}", visit -> list(visit, visit.vault()));
    router.get("/search", visit -> visit.show("search", "", search(visit, PAGE)));
    router.get(
        "/search/suggestions",
        visit ->
            Visit.render(visit.http(), visit.templates(), "hits", Frame.NO_ONE, search(visit, 8)));
  }

  private static void list(Visit visit, VaultView vault) {
    SkillOrder order = SkillOrder.of(visit.parameter("sort"));
    String filter = visit.parameter("filter").strip();
    int from =
        visit.parameter("cursor").isEmpty() ? 0 : Visit.number(visit.parameter("cursor"), "cursor");
    visit.show(
        "vault",
        vault,
        visit.read(
            reading -> {
              List<String> ids = order.ids(reading, vault.id(), filter);
              List<Skill> skills = new ArrayList<>();
              int next = from;
              while (next < Math.min(ids.size(), from + PAGE) && !reading.budget().isLarge()) {
                skills.add(reading.skill(ids.get(next++), null));
              }
              return Map.of(
                  "total",
                  reading.count(vault.id()),
                  "matching",
                  ids.size(),
                  "order",
                  order,
                  "filter",
                  filter,
                  "skills",
                  skills,
                  "uses",
                  new UsageFigures(reading).usesIn(vault.id()),
                  "next",
                  next >= ids.size()
                      ? ""
                      : "?cursor="
                          + next
                          + (order == SkillOrder.NEWEST ? "" : "&sort=" + order.word())
                          + (filter.isEmpty() ? "" : "&filter=" + Urls.query(filter)));
            }));
  }

  private Map<String, ?> search(Visit visit, int limit) {
    String query = visit.parameter("q");
    return Map.of(
        "query", query, "hits", SkillLists.search(reads, visit.caller(), query, null, limit));
  }
}

package dev.skillstream.rest;

import dev.skillstream.message.UsageMessages;
import dev.skillstream.metering.UsageFigures;
import dev.skillstream.metering.UsageRecorder;
import java.util.List;

/** How much skills are used. */
record UsageRoutes(UsageRecorder recorder) {
  List<Route> routes() {
    return List.of(
        Route.post("/usage", "Report some of the caller's uses of skills; a read-only token may")
            .body(UsageMessages.UsageBatch.class)
            .gives(
                UsageMessages.UsageReceipt.class,
                call ->
                    recorder.record(call.caller, call.body(UsageMessages.UsageBatch.class).uses())),
        Route.get("/usage", "How much each skill was used, the unused ones too")
            .query(UsageMessages.UsageQuery.class)
            .gives(
                UsageMessages.UsageReport.class,
                call -> {
                  UsageMessages.UsageQuery query = call.query(UsageMessages.UsageQuery.class);
                  return call.read(
                      reading ->
                          new UsageFigures(reading)
                              .list(
                                  query.vault(),
                                  query.since(),
                                  query.cursor(),
                                  Call.pageSize(query.limit())));
                }),
        Route.get(
                "/usage/totals",
                "The daily totals of each version, as the table skill_usage has them")
            .query(UsageMessages.TotalsQuery.class)
            .givesPage(
                UsageMessages.DailyTotal.class,
                call -> {
                  UsageMessages.TotalsQuery query = call.query(UsageMessages.TotalsQuery.class);
                  return call.read(
                      reading ->
                          new UsageFigures(reading)
                              .totals(query.vault(), query.cursor(), Call.pageSize(query.limit())));
                }),
        Route.get("/skills/{skill}/usage", "How much a skill was used, by day and by version")
            .query(UsageMessages.SkillUsageQuery.class)
            .gives(
                UsageMessages.UsageReport.class,
                call -> {
                  UsageMessages.SkillUsageQuery query =
                      call.query(UsageMessages.SkillUsageQuery.class);
                  return call.read(
                      reading ->
                          new UsageFigures(reading)
                              .of(call.path("skill"), query.vault(), query.since()));
                }));
  }
}

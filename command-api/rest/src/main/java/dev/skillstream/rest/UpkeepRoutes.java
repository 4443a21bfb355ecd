package dev.skillstream.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.history.EventLog;
import dev.skillstream.json.Json;
import dev.skillstream.message.EventFormat;
import dev.skillstream.message.UpkeepMessages.AuditLine;
import dev.skillstream.message.UpkeepMessages.Letter;
import dev.skillstream.message.UpkeepMessages.Newest;
import dev.skillstream.projection.Audit;
import dev.skillstream.upkeep.Upkeep;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** What only administrators may do. */
public record UpkeepRoutes(Upkeep upkeep, EventLog log) {
  private static final String LINES = EventFormat.JSONL.contentType();

  List<Route> routes() {
    return List.of(
        Route.post(
                "/admin/check",
                "Compare the tables with a replay and the links with the texts; the last line is"
                    + " the report")
            .streams(LINES, call -> audit(call, upkeep::check)),
        Route.post("/admin/rebuild", "Rebuild the tables from the log; the last line is the report")
            .streams(LINES, call -> audit(call, upkeep::rebuild)),
        Route.get("/admin/backup", "Every event of the store, and the usage totals")
            .streams(
                EventFormat.AVRO.contentType(),
                call -> {
                  call.caller.requireAdmin();
                  // It holds every vault and every token's hash, which is more than reading.
                  call.caller.requireWriter();
                  call.http.contentType(EventFormat.AVRO.contentType());
                  log.backUp(call.http.res().getOutputStream());
                }),
        Route.get("/admin/dead-letters", "Records that were not commands")
            .query(Newest.class)
            .givesAll(
                Letter.class,
                call -> {
                  call.caller.requireAdmin();
                  // A dead letter can hold a command for any vault.
                  call.caller.requireWriter();
                  return log.deadLetters(Call.pageSize(call.query(Newest.class).limit())).stream()
                      .map(Letter::of)
                      .toList();
                }));
  }

  private static void audit(Call call, Function<LongConsumer, Audit.Report> work)
      throws IOException {
    call.caller.requireAdmin();
    call.http.contentType(LINES);
    // A PrintStream keeps its errors to itself, so the work goes on if the caller leaves.
    PrintStream out = new PrintStream(call.http.res().getOutputStream(), true, UTF_8);
    Consumer<AuditLine> print = line -> out.print(Json.MAPPER.valueToTree(line) + "\n");
    Audit.Report report = work.apply(commands -> print.accept(new AuditLine(commands, null, null)));
    print.accept(new AuditLine(report.commands(), report.differences(), report.examples()));
  }
}

package dev.skillstream.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.history.EventFormat;
import dev.skillstream.history.EventLog;
import dev.skillstream.json.AvroJson;
import dev.skillstream.json.Json;
import dev.skillstream.json.Range;
import dev.skillstream.projection.Audit;
import dev.skillstream.upkeep.Upkeep;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** What only administrators may do. */
record UpkeepRoutes(Upkeep upkeep, EventLog log) {
  private static final String LINES = EventFormat.JSONL.contentType();

  record Newest(@Nullable @Range(max = 1_000) Integer limit) {}

  List<Route> routes() {
    return List.of(
        Route.post(
                "/admin/check",
                "Compare the tables with a replay and the links with the texts; the last line is"
                    + " the report")
            .streams(LINES, call -> audit(call, upkeep::check)),
        Route.post("/admin/rebuild", "Rebuild the tables from the log; the last line is the report")
            .streams(LINES, call -> audit(call, upkeep::rebuild)),
        Route.get("/admin/backup", "Every event of the store")
            .streams(
                EventFormat.AVRO.contentType(),
                call -> {
                  call.caller.requireAdmin();
                  call.http.contentType(EventFormat.AVRO.contentType());
                  EventFormat.AVRO.write(call.http.res().getOutputStream(), log::backUp);
                }),
        Route.get("/admin/dead-letters", "Records that were not commands")
            .query(Newest.class)
            .givesAll(
                ObjectNode.class,
                call -> {
                  call.caller.requireAdmin();
                  return upkeep.deadLetters(Call.pageSize(call.query(Newest.class).limit)).stream()
                      .map(AvroJson::write)
                      .toList();
                }));
  }

  private static void audit(Call call, Function<LongConsumer, Audit.Report> work)
      throws IOException {
    call.caller.requireAdmin();
    call.http.contentType(LINES);
    // A PrintStream keeps its errors to itself, so the work goes on if the caller leaves.
    PrintStream out = new PrintStream(call.http.res().getOutputStream(), true, UTF_8);
    Audit.Report report =
        work.apply(commands -> out.print(Json.object().put("commands", commands) + "\n"));
    out.print(Json.MAPPER.writeValueAsString(report) + "\n");
  }
}

package dev.skillstream.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.event.Event;
import dev.skillstream.fact.CommitImported;
import dev.skillstream.json.AvroJson;
import dev.skillstream.json.Controls;
import dev.skillstream.message.EventFormat;
import dev.skillstream.wire.EventFile;
import dev.skillstream.wire.Facts;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes events in one of the forms in which they are given out. */
public final class EventPrinter {
  private static final List<String> ENVELOPE =
      List.of("vaultId", "sequence", "index", "time", "actor", "commandId", "type");

  private EventPrinter() {}

  /** Writes what the source gives to the sink that it is handed. */
  public static void write(EventFormat format, OutputStream out, Consumer<EventLog.Sink> source)
      throws IOException {
    if (format == EventFormat.AVRO) {
      EventFile.Writer file = EventFile.Writer.ofBackup(out);
      source.accept(file::write);
      file.finish();
      return;
    }
    Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    if (format == EventFormat.JSONL) {
      source.accept(event -> text.append(Controls.escaped(json(event).toString())).append('\n'));
    } else {
      CSVPrinter csv = new CSVPrinter(text, CSVFormat.RFC4180);
      csv.printRecord(Stream.concat(ENVELOPE.stream(), Stream.of("skillId", "name", "body")));
      source.accept(event -> csv.printRecord(cells(event).map(EventPrinter::inert)));
    }
    text.flush();
  }

  private static ObjectNode json(Event event) {
    ObjectNode json = AvroJson.write(event).put("type", event.getBody().getClass().getSimpleName());
    for (Object fact : Facts.all(event)) {
      if (fact instanceof CommitImported commit) {
        json.set(
            "source", AvroJson.write(commit).retain("commit", "author", "authoredAt", "subject"));
      }
    }
    return json;
  }

  private static Stream<String> cells(Event event) {
    ObjectNode json = json(event);
    ObjectNode body = (ObjectNode) json.get("body");
    // A cell holds 32,767 characters; content is in the other two formats.
    body.remove("data");
    return Stream.concat(
        ENVELOPE.stream().map(field -> json.get(field).asText()),
        Stream.of(
            body.path("source").path("skillId").asText(body.path("skillId").asText("")),
            body.path("name").asText(body.path("path").asText("")),
            Controls.escaped(body.toString())));
  }

  /**
   * A spreadsheet runs a cell that starts like a formula, unless an apostrophe stands before it.
   */
  static String inert(String cell) {
    String start = cell.stripLeading();
    return !start.isEmpty()
            && ("=+-@＝＋－＠".indexOf(start.charAt(0)) >= 0 || "\t\r\n".indexOf(cell.charAt(0)) >= 0)
        ? "'" + cell
        : cell;
  }
}

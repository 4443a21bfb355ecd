package dev.skillstream.cli.edit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.cli.shared.Consent;
import dev.skillstream.finding.Finding;
import dev.skillstream.json.AvroJson;
import dev.skillstream.message.CommandMessages;
import dev.skillstream.message.Failure;
import dev.skillstream.outcome.Status;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Codec;
import dev.skillstream.screening.CommandScreen;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.OutcomeHeader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/** Sends JSON lines as commands, many at a time and in order, and prints an outcome for each. */
final class CommandLines {
  private static final int BATCH_COMMANDS = 500;
  private static final int BATCH_SIZE = 4 * Limits.MIB;
  // What the decoder leaves where bytes are not text. It is a noncharacter, so no text holds it.
  private static final String UNDECODABLE = "\uFFFF";

  private final Api api;
  private final Terminal terminal;
  private final Consent consent;
  private final Map<Integer, ObjectNode> batch = new LinkedHashMap<>();
  private int batchSize;
  private boolean allAccepted = true;

  private record Answered(int line, @JsonUnwrapped CommandMessages.Result outcome) {}

  private record Unread(int line, Status status, String code, List<Failure.Detail> problems) {}

  CommandLines(Api api, Consent consent) {
    this.api = api;
    this.consent = consent;
    terminal = consent.terminal();
  }

  /** Returns whether every command was accepted. */
  boolean run(InputStream in) throws IOException {
    BOMInputStream marked =
        BOMInputStream.builder()
            .setInputStream(in)
            .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
            .get();
    CharsetDecoder decoder =
        Charset.forName(requireNonNullElse(marked.getBOMCharsetName(), "UTF-8"))
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .replaceWith(UNDECODABLE);
    BufferedReader lines = new BufferedReader(new InputStreamReader(marked, decoder));
    int number = 0;
    boolean any = false;
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      number++;
      if (!line.isBlank()) {
        any = true;
        add(number, line);
      }
      if (batch.size() == BATCH_COMMANDS || batchSize >= BATCH_SIZE || !lines.ready()) {
        flush();
      }
    }
    flush();
    if (!any) {
      terminal.remark("warning", "the input holds no command, so nothing was submitted");
    }
    return allAccepted;
  }

  private void add(int number, String line) throws IOException {
    String fault = "the line is not a JSON object";
    try {
      if (line.contains(UNDECODABLE) || line.indexOf('\0') >= 0) {
        fault = "the line is not UTF-8; save the file as UTF-8";
      } else if (Codec.read(line.getBytes(UTF_8), JsonNode.class) instanceof ObjectNode command) {
        if (consent.asks() && !mayBeSent(number, command)) {
          refuse(number, "the line was not sent, since it holds a secret or hidden text");
          return;
        }
        // With an id of its own, a command that is sent again is not applied again.
        batch.put(
            number,
            command.has("commandId")
                ? command
                : command.put("commandId", UUID.randomUUID().toString()));
        batchSize += line.length();
        return;
      }
    } catch (JsonProcessingException e) {
      fault =
          "the line is not valid JSON"
              + (e.getLocation() == null ? "" : " at column " + e.getLocation().getColumnNr())
              + "; write each command on one line";
    }
    refuse(number, fault);
  }

  /** A script needs no such look, since each outcome has its warnings. */
  private boolean mayBeSent(int number, ObjectNode command) throws IOException {
    List<Object> changes = new ArrayList<>();
    for (JsonNode change : command.path("changes")) {
      try {
        changes.add(AvroJson.readChange(change, "changes"));
      } catch (Failure unreadable) {
        // The server words the fault, and sends such a command no further.
        return true;
      }
    }
    List<Finding> found = Consent.warnings(CommandScreen.of(changes, ref -> null, id -> null));
    if (!found.isEmpty()) {
      terminal.note("line " + number + ":");
    }
    return consent.mayBeSent(found);
  }

  private void refuse(int number, String fault) {
    flush();
    allAccepted = false;
    terminal
        .out()
        .println(
            Codec.text(
                new Unread(
                    number,
                    Status.REJECTED,
                    "INVALID",
                    List.of(new Failure.Detail(fault, null, null, null, null, null)))));
  }

  private void flush() {
    if (!batch.isEmpty()) {
      Iterator<CommandMessages.Result> outcomes =
          api.postForItems(
                  Address.of("commands"),
                  new CommandMessages.Batch(List.copyOf(batch.values())),
                  CommandMessages.Result.class)
              .iterator();
      batch.keySet().forEach(number -> print(number, outcomes.next()));
      batch.clear();
      batchSize = 0;
    }
    terminal.out().flush();
  }

  private void print(int number, CommandMessages.Result outcome) {
    allAccepted &= outcome.status() == Status.ACCEPTED;
    for (CommandMessages.Warning warning : outcome.warnings()) {
      if (warning.code().equals(OutcomeHeader.ID_REUSED)) {
        allAccepted = false;
        terminal.remark("error", "line " + number + ": " + warning.message());
      }
    }
    terminal.out().println(Codec.text(new Answered(number, outcome)));
  }
}

package dev.skillstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.cli.shared.Phrases;
import dev.skillstream.install.InstalledCopy;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Codec;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.UsageKind;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.List;

/**
 * Loads what most commands load, without a server. The launcher runs it once and archives those
 * classes, which halves every later start.
 */
public final class TrainingRun {
  private TrainingRun() {}

  /** Takes a folder of skills. */
  public static void main(String[] arguments) throws IOException {
    Main.run(Terminal.ofProcess(), "validate", "--json", arguments[0]);
    Main.run(Terminal.ofProcess(), "get", "--help");
    Main.run(Terminal.ofProcess(), "list", "--help");
    Codec.text(
        Codec.read(
            "{\"resources\": [{}], \"metadata\": {}, \"vault\": {}, \"targets\": [{}]}"
                .getBytes(UTF_8),
            SkillView.class));
    Codec.text(
        Codec.read(
"""
{"writes": [{"create": {"resources": [{"kind": "script"}]}}], "source": {}}\
"""
                .getBytes(UTF_8),
            ImportMessages.Import.class));
    Codec.text(
        new UsageMessages.UsageBatch(
            List.of(new InstalledCopy("", 1).use(null, UsageKind.INVOKED))));
    Main.run(Terminal.ofProcess(), "usage", "record", "--help");
    Phrases.local(Instant.now().toString());
    Address.of("skills").with(SkillMessages.GetQuery.OUTLINE);
    // Opening one does not connect it.
    URI.create("http://127.0.0.1").toURL().openConnection();
  }
}

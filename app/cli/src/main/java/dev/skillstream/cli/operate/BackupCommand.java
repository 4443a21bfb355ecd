package dev.skillstream.cli.operate;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Wording;
import dev.skillstream.terminal.ProgressLine;
import dev.skillstream.wire.EventFile;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.io.input.TeeInputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class BackupCommand {
  private BackupCommand() {}

  @Command(
      name = "backup",
      description = "Save the whole store, with history and users, to a file (admin).",
      footer = {
        "  skillstream backup store.backup",
        "  skillstream serve --data ./new --restore store.backup"
      })
  static void run(
      @Parameters(paramLabel = "FILE") Path file,
      @Option(names = "--force", description = "Replace the file if it exists.") boolean force,
      @Mixin Session session)
      throws IOException {
    if (!force) {
      SafeFiles.requireNew(file);
    }
    AtomicLong events = new AtomicLong();
    SafeFiles.replace(
        file,
        temporary -> {
          // Decoded on its way to the disk, so that what is kept is known to be whole.
          try (InputStream in = session.api().open(Address.of("admin", "backup"));
              FileOutputStream out = new FileOutputStream(temporary.toFile());
              ProgressLine progress = session.terminal.progress("Events", 0)) {
            EventFile.read(new TeeInputStream(in, out))
                .forEachRemaining(event -> progress.reach(events.incrementAndGet()));
            out.getFD().sync();
          }
        });
    session.show(
        new Saved(file.toString(), events.get()),
        "saved " + Wording.count(events.get(), "event") + " to " + file);
  }

  private record Saved(String file, long events) {}
}

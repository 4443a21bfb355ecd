package dev.skillstream.console;

import dev.skillstream.caller.Caller;
import dev.skillstream.folder.ZipFolder;
import dev.skillstream.frontmatter.SkillNames;
import dev.skillstream.message.Failure;
import dev.skillstream.report.Notes;
import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.transfer.Importer;
import dev.skillstream.transfer.Tally;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.apache.commons.io.FileUtils;

/** Imports an uploaded zip as if it were a folder on the uploader's disk. */
public record ZipImport(Function<Caller, SkillStore> stores, Path scratchFolder) {
  private static final Semaphore AT_ONCE = new Semaphore(2);

  /** What happened, or would, with what the command line would have printed beside it. */
  public record Result(boolean dryRun, String summary, List<Tally.Entry> skills, String notes) {}

  public Result run(Caller caller, String vaultId, String fileName, InputStream zip, boolean dryRun)
      throws IOException {
    caller.requireWriter();
    if (!caller.vault(vaultId).manages()) {
      throw new Failure(Failure.Kind.FORBIDDEN, "This vault is read-only for you");
    } else if (!AT_ONCE.tryAcquire()) {
      throw new Failure(Failure.Kind.OVERLOADED, "Two imports are running; try again shortly");
    }
    Path work = scratchFolder.resolve("import-" + UUID.randomUUID());
    try {
      // A skill at the zip's root has the zip's name as its folder's.
      Path folder =
          Files.createDirectories(
              work.resolve("in")
                  .resolve(
                      SkillNames.of(fileName.replaceFirst("(?i)\\.(zip|skill)$", ""))
                          .replaceFirst("^$", "skill")));
      Files.copy(zip, work.resolve("zip"));
      ZipFolder.unpack(work.resolve("zip"), folder);
      Notes notes = new Notes();
      Tally tally = new Importer(stores.apply(caller), notes, vaultId, dryRun).run(folder, false);
      return new Result(
          dryRun, tally.summary(), tally.result().skills(), inZip(notes.text(), work));
    } catch (Stop stop) {
      throw Failure.invalid("zip", inZip(String.valueOf(stop.getMessage()), work));
    } finally {
      AT_ONCE.release();
      FileUtils.deleteQuietly(work.toFile());
    }
  }

  private static String inZip(String text, Path work) {
    return text.replace(work.resolve("in") + "/", "");
  }
}

package dev.skillstream.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.ZipFolder;
import dev.skillstream.frontmatter.SkillNames;
import dev.skillstream.message.Failure;
import dev.skillstream.report.Notes;
import dev.skillstream.report.Reporter;
import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.transfer.Importer;
import dev.skillstream.transfer.Tally;
import dev.skillstream.wire.Contents;
import dev.skillstream.write.Intent;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.apache.commons.io.FileUtils;

/** Imports an uploaded zip as if it were a folder on the uploader's disk. */
public record ZipImport(Function<Intent, SkillStore> stores, Path scratchFolder) {
  private static final Semaphore AT_ONCE = new Semaphore(2);

  /**
   * What happened, or would, with what the command line would have printed beside it.
   *
   * @param findings the secrets and the hidden text in the zip
   * @param asks whether nothing was sent, not even for a preview, since the uploader has not
   *     accepted those
   */
  public record Result(
      boolean dryRun,
      String summary,
      List<Tally.Entry> skills,
      String notes,
      List<Finding> findings,
      boolean asks) {
    /** What the form sends back to accept exactly these findings. */
    public String acceptance() {
      return acceptanceOf(findings);
    }
  }

  /** Keeps the findings apart from the notes, and agrees only to those that were accepted. */
  private record Gate(Notes notes, List<Finding> findings, String accepted) implements Reporter {
    @Override
    public void note(String line) {
      notes.note(line);
    }

    @Override
    public void remark(String label, String text) {
      notes.remark(label, text);
    }

    @Override
    public boolean mayBeSent(List<Finding> found) {
      findings.addAll(found);
      return isOpen();
    }

    boolean isOpen() {
      return findings.isEmpty() || acceptanceOf(findings).equals(accepted);
    }
  }

  private static String acceptanceOf(List<Finding> findings) {
    return Contents.hash(findings.toString().getBytes(UTF_8));
  }

  public Result run(
      Intent intent, String vaultId, String fileName, InputStream zip, String accepted)
      throws IOException {
    boolean proposes = intent.proposal() != null;
    if (proposes) {
      intent.caller().requireProposer();
    } else {
      intent.caller().requireWriter();
    }
    if (!proposes && !intent.caller().vault(vaultId).manages()) {
      throw new Failure(Failure.Kind.FORBIDDEN, "This vault is read-only for you");
    } else if (!AT_ONCE.tryAcquire()) {
      throw new Failure(Failure.Kind.OVERLOADED, "Two imports are running; try again shortly");
    }
    Gate gate = new Gate(new Notes(), new ArrayList<>(), accepted);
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
      Tally tally =
          new Importer(stores.apply(intent), gate, vaultId, intent.onlyChecks())
              .inOneCommand(proposes)
              .run(folder, false);
      return new Result(
          intent.onlyChecks() || (proposes && tally.hasFailures()),
          tally.summary(),
          tally.result().skills(),
          inZip(gate.notes.text(), work),
          gate.findings,
          false);
    } catch (Stop stop) {
      if (!gate.isOpen()) {
        return new Result(true, "nothing was sent to the log", List.of(), "", gate.findings, true);
      }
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

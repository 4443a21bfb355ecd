package dev.skillstream.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.caller.Secrets;
import dev.skillstream.finding.Finding;
import dev.skillstream.folder.ZipFolder;
import dev.skillstream.frontmatter.SkillNames;
import dev.skillstream.message.Failure;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.SkillDigest;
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
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** Imports an uploaded zip as if it were a folder on the uploader's disk. */
public record ZipImport(Function<Intent, SkillStore> stores, Path scratchFolder) {
  private static final Semaphore AT_ONCE = new Semaphore(2);

  /**
   * What happened, or would, with what the command line would have printed beside it.
   *
   * @param findings the secrets and the hidden text in the zip
   * @param asks whether nothing was sent, not even for a preview, since the uploader has not
   *     accepted those
   * @param plan stands for the zip, and for the versions of the skills that it meets
   */
  public record Result(
      boolean dryRun,
      String summary,
      List<Tally.Entry> skills,
      String notes,
      List<Finding> findings,
      boolean asks,
      String plan) {
    /** How many skills have one of some statuses, which are given as a regular expression. */
    public long count(String statuses) {
      return skills.stream().filter(skill -> skill.status().matches(statuses)).count();
    }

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

  /**
   * An uploaded zip.
   *
   * @param accepted the acceptance of its findings, from a result
   * @param plan that of the preview which the uploader has agreed to
   */
  record Sent(String fileName, InputStream zip, String accepted, String plan) {}

  /**
   * Imports if the upload has the present plan, and otherwise previews.
   *
   * @param intent null for a preview alone
   * @param updates is told of each command that would change a skill which exists
   */
  Result run(
      Intent preview,
      @Nullable Intent intent,
      String vaultId,
      Sent sent,
      Consumer<List<JointWrite>> updates)
      throws IOException {
    requireRight(intent == null ? preview : intent, vaultId);
    if (!AT_ONCE.tryAcquire()) {
      throw new Failure(Failure.Kind.OVERLOADED, "Two imports are running; try again shortly");
    }
    Gate first = new Gate(new Notes(), new ArrayList<>(), sent.accepted);
    Path work = scratchFolder.resolve("import-" + UUID.randomUUID());
    try {
      // A skill at the zip's root has the zip's name as its folder's.
      Path folder =
          Files.createDirectories(
              work.resolve("in")
                  .resolve(
                      SkillNames.of(sent.fileName.replaceFirst("(?i)\\.(zip|skill)$", ""))
                          .replaceFirst("^$", "skill")));
      Files.copy(sent.zip, work.resolve("zip"));
      ZipFolder.unpack(work.resolve("zip"), folder);
      List<SkillDigest> seen = stores.apply(preview).digests(vaultId);
      Set<String> met = ConcurrentHashMap.newKeySet();
      Consumer<List<JointWrite>> rehearsal =
          writes -> {
            if (writes.stream().anyMatch(write -> write.update() != null)) {
              writes.forEach(write -> met.add(String.valueOf(write.id())));
              updates.accept(writes);
            }
          };
      new Importer(new RehearsedStore(stores.apply(preview), seen, rehearsal), first, vaultId, true)
          .run(folder, false)
          .result()
          .skills()
          .forEach(skill -> met.add(String.valueOf(skill.id())));
      String plan = planOf(work.resolve("zip"), seen, met);

      Intent how = intent != null && plan.equals(sent.plan) ? intent : preview;
      boolean proposes = how.proposal() != null;
      Gate gate = new Gate(new Notes(), new ArrayList<>(), sent.accepted);
      Tally tally =
          new Importer(
                  new RehearsedStore(stores.apply(how), seen, null),
                  gate,
                  vaultId,
                  how.onlyChecks())
              .inOneCommand(proposes)
              .run(folder, false);
      return new Result(
          how.onlyChecks() || (proposes && tally.hasFailures()),
          tally.summary(),
          tally.result().skills(),
          inZip(gate.notes.text(), work),
          gate.findings,
          false,
          plan);
    } catch (Stop stop) {
      if (!first.isOpen()) {
        return new Result(
            true, "nothing was sent to the log", List.of(), "", first.findings, true, "");
      }
      throw Failure.invalid("zip", inZip(String.valueOf(stop.getMessage()), work));
    } finally {
      AT_ONCE.release();
      FileUtils.deleteQuietly(work.toFile());
    }
  }

  private static void requireRight(Intent intent, String vaultId) {
    if (intent.proposal() != null) {
      intent.caller().requireProposer();
      return;
    }
    intent.caller().requireWriter();
    if (!intent.caller().vault(vaultId).manages()) {
      throw new Failure(Failure.Kind.FORBIDDEN, "This vault is read-only for you");
    }
  }

  private static String planOf(Path zip, List<SkillDigest> seen, Set<String> met)
      throws IOException {
    try (InputStream bytes = Files.newInputStream(zip)) {
      return Secrets.hash(
          org.apache.commons.codec.digest.DigestUtils.sha256Hex(bytes)
              + seen.stream()
                  .filter(skill -> met.contains(skill.id()))
                  .map(skill -> skill.id() + skill.version())
                  .sorted()
                  .toList());
    }
  }

  private static String inZip(String text, Path work) {
    return text.replace(work.resolve("in") + "/", "");
  }
}

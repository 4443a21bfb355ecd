package dev.skillstream.console;

import dev.skillstream.folder.ZipFolder;
import dev.skillstream.message.Failure;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.VaultView;
import dev.skillstream.proposal.WriteDiffs;
import dev.skillstream.wire.Limits;
import dev.skillstream.write.Intent;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Previewing a zip, and then importing or proposing exactly that. */
record ImportPages(ZipImport zipImport, WriteDiffs writeDiffs) {
  // Far more than a page shows.
  private static final int MAX_DIFF = 2 * Limits.MIB;

  void mount(Router router) {
    router.get("/vaults/{vault}/import", visit -> visit.show("upload", visit.vault(), Map.of()));
    router.post("/vaults/{vault}/import", this::send);
  }

  private Reply send(Visit visit) throws IOException {
    VaultView vault = visit.vault();
    io.javalin.http.UploadedFile zip = visit.http().uploadedFile("zip");
    if (zip == null || zip.size() == 0) {
      throw Failure.invalid("zip", "Choose a zip file");
    } else if (zip.size() > ZipFolder.MAX_ZIP) {
      throw Failure.at(
          Failure.Kind.TOO_LARGE,
          "zip",
          Limits.exceeded("the zip", zip.size(), ZipFolder.MAX_ZIP, "bytes"),
          null);
    }
    // An import is many commands, which cannot share the form's key. Its plan guards it instead.
    Intent intent =
        visit.proposes()
            ? visit.intent()
            : visit.field("step").equals("import") ? Intent.of(visit.caller()) : null;
    List<String> diffs = new ArrayList<>();
    ZipImport.Result result;
    try (InputStream content = zip.content()) {
      result =
          zipImport.run(
              visit.dryRun(),
              intent,
              vault.id(),
              new ZipImport.Sent(
                  zip.filename(), content, visit.field("accepted"), visit.field("plan")),
              writes -> compare(visit, writes, diffs));
    }
    if (!result.dryRun() && result.count("failed") == 0) {
      return visit.done(
          Urls.vault(vault.slug()),
          "Imported: " + result.summary() + ". Activity lists its commands, each with Undo.");
    }
    boolean stale = intent != null && !result.asks() && !result.plan().equals(visit.field("plan"));
    return new Reply.Question(
        stale ? 409 : 200,
        "part/imported",
        Map.of(
            "result", result,
            "stale", stale,
            "diff", visit.diff(diffs.stream().sorted().collect(Collectors.joining()))));
  }

  /** The importer calls it from threads of its own. */
  private void compare(Visit visit, List<JointWrite> writes, List<String> diffs) {
    synchronized (diffs) {
      if (diffs.stream().mapToInt(String::length).sum() > MAX_DIFF) {
        return;
      }
      try {
        diffs.add(writeDiffs.of(visit.caller(), visit.vault().id(), writes));
      } catch (Failure failure) {
        diffs.add("Some skills could not be compared: " + failure.getMessage() + "\n");
      } finally {
        visit.reads().budget().release();
      }
    }
  }
}

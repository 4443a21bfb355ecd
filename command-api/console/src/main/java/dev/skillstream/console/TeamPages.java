package dev.skillstream.console;

import dev.skillstream.folder.ZipFolder;
import dev.skillstream.http.Statuses;
import dev.skillstream.message.Failure;
import dev.skillstream.message.VaultView;
import dev.skillstream.vault.Invitations;
import dev.skillstream.vault.Vaults;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Words;
import dev.skillstream.write.Intent;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/** A vault's members and invitations, and importing into it. */
record TeamPages(Invitations invitations, Vaults vaults, ZipImport zipImport) {
  void mount(Router router) {
    router.get("/vaults/{vault}/members", this::members);
    router.post(
        "/vaults/{vault}/invitations",
        visit -> {
          invitations.invite(
              visit.intent(),
              visit.vault().id(),
              visit.field("email"),
              roleOf(visit.field("role")));
          back(visit);
        });
    router.post(
        "/vaults/{vault}/invitations/{id}/revoke",
        visit -> {
          invitations.revoke(visit.intent(), visit.vault().id(), visit.http().pathParam("id"));
          back(visit);
        });
    router.post("/vaults/{vault}/members/{user}", this::change);
    router.get("/vaults/{vault}/import", visit -> upload(visit, ""));
    router.post("/vaults/{vault}/import", this::importZip);
  }

  private void members(Visit visit) {
    VaultView vault = visit.vault();
    visit.show(
        "members",
        vault,
        Map.of(
            "me",
            visit.caller().id(),
            "role",
            visit.caller().vault(vault.id()).role(),
            "members",
            vault.isReadOnly() ? List.of() : vaults.members(visit.caller(), vault.id()),
            "invitations",
            vault.isReadOnly() ? List.of() : invitations.in(visit.caller(), vault.id())));
  }

  private void change(Visit visit) {
    String user = visit.http().pathParam("user");
    switch (visit.field("change")) {
      case "remove" -> vaults.removeMember(visit.intent(), visit.vault().id(), user);
      case "owner" -> vaults.handOver(visit.intent(), visit.vault().id(), user);
      default ->
          vaults.setMember(visit.intent(), visit.vault().id(), user, roleOf(visit.field("change")));
    }
    if (visit.field("change").equals("remove") && user.equals(visit.caller().id())) {
      visit.redirect("/");
    } else {
      back(visit);
    }
  }

  private void importZip(Visit visit) throws IOException {
    VaultView vault = visit.vault();
    try {
      io.javalin.http.UploadedFile zip = visit.http().uploadedFile("zip");
      if (zip == null || zip.size() == 0) {
        throw Failure.invalid("zip", "Choose a zip file");
      } else if (zip.size() > ZipFolder.MAX_ZIP) {
        throw new Failure(
            Failure.Kind.TOO_LARGE,
            Limits.exceeded("the zip", zip.size(), ZipFolder.MAX_ZIP, "bytes"));
      }
      try (InputStream content = zip.content()) {
        boolean previews =
            !visit.field("step").equals("import") && visit.field("propose").isEmpty();
        Intent intent = previews ? visit.dryRun() : visit.intent();
        ZipImport.Result result =
            zipImport.run(intent, vault.id(), zip.filename(), content, visit.field("accepted"));
        String proposal =
            result.dryRun() || intent.proposal() == null
                ? ""
                : visit.submissions().proposalOf(intent);
        visit.show(
            "upload", vault, Map.of("results", List.of(result), "fault", "", "proposal", proposal));
      }
    } catch (Failure failure) {
      visit.http().status(Statuses.of(failure));
      upload(visit, failure.getMessage());
    }
  }

  private void upload(Visit visit, String fault) {
    visit.show("upload", visit.vault(), Map.of("results", List.of(), "fault", fault));
  }

  private static dev.skillstream.value.Role roleOf(String word) {
    if (!word.matches("member|admin")) {
      throw Failure.invalid("role", "role must be member or admin");
    }
    return Words.symbol(dev.skillstream.value.Role.class, word);
  }

  private void back(Visit visit) {
    visit.redirect(Urls.vault(visit.vault().slug()) + "/members");
  }
}

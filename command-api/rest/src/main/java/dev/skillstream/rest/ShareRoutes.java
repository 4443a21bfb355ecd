package dev.skillstream.rest;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.history.History;
import dev.skillstream.http.Answers;
import dev.skillstream.message.Bundle;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Membership;
import dev.skillstream.message.Share;
import dev.skillstream.message.ShareMessages.BundleQuery;
import dev.skillstream.message.ShareMessages.InVault;
import dev.skillstream.message.ShareMessages.Link;
import dev.skillstream.message.ShareMessages.NewShare;
import dev.skillstream.message.ShareMessages.OnlySkill;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.share.Bundles;
import dev.skillstream.share.Shares;
import java.util.List;

/** Share links, and what a skill needs. */
public record ShareRoutes(Reads reads, Shares shares) {

  List<Route> routes() {
    return List.of(
        Route.get("/shares", "The share links that the caller made or manages")
            .query(InVault.class)
            .givesAll(
                Share.class, call -> shares.list(call.caller, call.query(InVault.class).vault())),
        Route.post("/shares", "Make a read-only link to a skill and what it needs, or to a vault")
            .body(NewShare.class)
            .creates()
            .gives(Link.class, this::create),
        Route.delete("/shares/{share}", "Revoke a share link, or take skills out of it")
            .query(OnlySkill.class)
            .does(this::revoke),
        Route.get("/bundle", "Some skills of enabled vaults, and all that they need")
            .query(BundleQuery.class)
            .gives(Bundle.class, this::bundle));
  }

  private Bundle bundle(Call call) {
    BundleQuery query = call.query(BundleQuery.class);
    List<String> skills = List.of(query.skills().split(",", -1));
    reads.requireNames(call.caller.vaultIds());
    return reads.read(
        call.caller.within(Membership::enabled),
        now -> {
          Reading reading =
              query.version() == null
                  ? now
                  : History.at(now, now.skill(skills.get(0), null).id(), query.version());
          return Bundles.of(
              reading, skills.stream().map(skill -> reading.skill(skill, null).id()).toList());
        });
  }

  private void revoke(Call call) {
    OnlySkill only = call.query(OnlySkill.class);
    String reference = only.skill();
    if (reference == null) {
      shares.revoke(call.intent(), call.path("share"));
    } else {
      shares.takeOut(
          call.intent(),
          call.path("share"),
          call.read(reading -> reading.skill(reference, only.vault())));
    }
  }

  private Link create(Call call) {
    NewShare wanted = call.body(NewShare.class);
    String reference = wanted.skill();
    if (reference == null && wanted.vault() == null) {
      throw Failure.invalid("skill", "give a skill, or a vault to share all of");
    }
    Skill skill =
        reference == null ? null : call.read(reading -> reading.skill(reference, wanted.vault()));
    Shares.Created created =
        shares.create(
            call.intent(),
            skill == null ? call.caller.vault(wanted.vault()).id() : skill.vaultId(),
            skill == null ? null : skill.id(),
            requireNonNullElse(wanted.live(), false),
            wanted.expiresAt());
    return new Link(created.id(), Answers.shareUrl(call.http, created.secret()));
  }
}

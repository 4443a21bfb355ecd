package dev.skillstream.rest;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.api.Failure;
import dev.skillstream.api.Store;
import dev.skillstream.http.Answers;
import dev.skillstream.json.Range;
import dev.skillstream.query.AccessQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.query.TeamQueries;
import dev.skillstream.share.Bundle;
import dev.skillstream.share.Shares;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Share links, and what a skill needs. */
public record ShareRoutes(Store store) {
  /** A skill by id or slug, or without one the whole {@code vault}. */
  public record NewShare(
      @Nullable String skill,
      @Nullable String vault,
      @Nullable Boolean live,
      @Nullable Instant expiresAt) {}

  /** The URL is shown only this once. */
  public record Link(String id, String url) {}

  public record InVault(@Nullable String vault) {}

  /** Skill ids, with commas between them. */
  public record BundleQuery(@Range(max = 40_000) String skills) {}

  List<Route> routes() {
    Shares shares = new Shares(store);
    return List.of(
        Route.get("/shares", "The share links that the caller made or manages")
            .query(InVault.class)
            .givesAll(
                TeamQueries.Share.class,
                call -> shares.list(call.caller, call.query(InVault.class).vault)),
        Route.post("/shares", "Make a read-only link to a skill and what it needs, or to a vault")
            .body(NewShare.class)
            .creates()
            .gives(Link.class, this::create),
        Route.delete("/shares/{share}", "Revoke a share link")
            .does(call -> shares.revoke(call.intent(), call.path("share"))),
        Route.get("/bundle", "Some skills of enabled vaults, and all that they need")
            .query(BundleQuery.class)
            .gives(
                Bundle.class,
                call -> {
                  store.requireNames(call.caller.vaultIds());
                  return store.read(
                      call.caller.within(AccessQueries.Membership::enabled),
                      reading ->
                          Bundle.of(
                              reading,
                              Stream.of(call.query(BundleQuery.class).skills.split(",", -1))
                                  .map(skill -> reading.skill(skill, null).id())
                                  .toList()));
                }));
  }

  private Link create(Call call) {
    NewShare wanted = call.body(NewShare.class);
    String reference = wanted.skill;
    if (reference == null && wanted.vault == null) {
      throw Failure.invalid("skill", "give a skill, or a vault to share all of");
    }
    Skill skill =
        reference == null ? null : call.read(reading -> reading.skill(reference, wanted.vault));
    Shares.Created created =
        new Shares(store)
            .create(
                call.intent(),
                skill == null ? call.caller.vault(wanted.vault).id() : skill.vaultId(),
                skill == null ? null : skill.id(),
                requireNonNullElse(wanted.live, false),
                wanted.expiresAt);
    return new Link(created.id(), Answers.shareUrl(call.http, created.secret()));
  }
}

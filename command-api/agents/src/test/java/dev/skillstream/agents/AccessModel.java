package dev.skillstream.agents;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What docs/teams.md promises of invitations and share links, for two vaults and three skills. In
 * the vault "home", root mentions dep and depends on lib, which is in the vault "other".
 */
final class AccessModel {
  static final List<String> SKILLS = List.of("root", "dep", "lib");

  record Seat(String user, String vault) {}

  record Invitation(String id, String sender, String role) {}

  /** A link to root, or to all of home. */
  static final class Link {
    String id;
    String path;
    String maker;
    boolean whole;
    boolean live;
    boolean ended;
    boolean reachesLib;
    final Set<String> held = new TreeSet<>();
    final Set<String> left = new HashSet<>();
  }

  final Map<Seat, String> roles = new HashMap<>();
  final Map<Seat, Invitation> invitations = new HashMap<>();
  final Set<String> existing = new TreeSet<>(SKILLS);
  final List<Link> links = new ArrayList<>();

  static String vaultOf(String skill) {
    return skill.equals("lib") ? "other" : "home";
  }

  boolean manages(String user, String vault) {
    return user.equals("owner") || "admin".equals(roles.get(new Seat(user, vault)));
  }

  /** A null role removes the member. */
  void setRole(Seat seat, String role) {
    String old = role == null ? roles.remove(seat) : roles.put(seat, role);
    if (old != null && !old.equals(role) && !"admin".equals(role)) {
      invitations
          .entrySet()
          .removeIf(
              one ->
                  one.getKey().vault.equals(seat.vault)
                      && (one.getKey().equals(seat) || one.getValue().sender.equals(seat.user)));
      links.stream()
          .filter(link -> link.maker.equals(seat.user))
          .forEach(
              link -> {
                link.ended |= seat.vault.equals("home");
                leave(link, "lib");
              });
    }
  }

  void accept(Seat seat) {
    roles.merge(
        seat, invitations.remove(seat).role, (old, offered) -> old.equals("admin") ? old : offered);
  }

  void disable(String user) {
    invitations.values().removeIf(invitation -> invitation.sender.equals(user));
    links.forEach(link -> link.ended |= link.maker.equals(user));
  }

  void share(Link link) {
    link.reachesLib = manages(link.maker, "other");
    link.held.addAll(reached(link, existing));
    links.add(link);
  }

  void delete(String skill) {
    existing.remove(skill);

    links.forEach(link -> leave(link, skill));
  }

  void restore(String skill) {
    existing.add(skill);
    links.stream()
        .filter(link -> link.live)
        .forEach(link -> link.held.addAll(reached(link, existing)));
  }

  void purge(String skill) {
    links.forEach(link -> link.ended |= link.held.contains(skill));
  }

  void leave(Link link, String skill) {
    link.held.remove(skill);
    link.left.add(skill);
    link.ended |= skill.equals("root") && !link.whole;
  }

  /** Empty if the link has ended. */
  Set<String> served(Link link) {
    return link.ended ? Set.of() : reached(link, link.held);
  }

  private Set<String> reached(Link link, Set<String> among) {
    Set<String> skills = new TreeSet<>(among);
    skills.removeAll(link.left);
    if (!skills.contains("root") || !link.reachesLib) {
      skills.remove("lib");
    }
    return skills;
  }

  /**
   * {@code proposeOnly} and {@code only}, a vault or null, are the limits of the token that is
   * used.
   */
  record Holder(String user, boolean proposeOnly, String only) {}

  final Map<String, Seat> openProposals = new LinkedHashMap<>();
  final Set<String> reviewed = new HashSet<>();

  boolean reads(Holder holder, String vault) {
    return (holder.only == null || holder.only.equals(vault))
        && (holder.user.equals("owner") || roles.containsKey(new Seat(holder.user, vault)));
  }

  boolean writes(Holder holder, String vault) {
    return reads(holder, vault) && !holder.proposeOnly && manages(holder.user, vault);
  }

  /** The seat is that of the proposal's author. */
  boolean sees(Holder holder, Seat proposal) {
    return reads(holder, proposal.vault)
        && (holder.user.equals(proposal.user) || manages(holder.user, proposal.vault));
  }

  boolean approves(Holder holder, Seat proposal) {
    return writes(holder, proposal.vault)
        && !(reviewed.contains(proposal.vault) && holder.user.equals(proposal.user));
  }
}

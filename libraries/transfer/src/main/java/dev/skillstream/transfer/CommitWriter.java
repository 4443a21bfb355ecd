package dev.skillstream.transfer;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.git.Repository;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.report.Stop;
import dev.skillstream.screening.Screen;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Sends what one commit changes, in one command if it can. A command that is refused is split until
 * the cause stands alone, and that skill is left as it is.
 */
final class CommitWriter {
  private final Destination to;
  private final Repository.Revision commit;
  private final Planner planner;
  private final GitSummary summary;
  private final List<Tracked> deleted = new ArrayList<>();
  private boolean begun;

  /** Works out the folders that differ, given the skills that are yet to be deleted. */
  interface Planning {
    Plan plan(List<Tracked> going) throws IOException;
  }

  CommitWriter(Destination to, Repository.Revision commit, Planner planner, GitSummary summary) {
    this.to = to;
    this.commit = commit;
    this.planner = planner;
    this.summary = summary;
  }

  Repository.Revision commit() {
    return commit;
  }

  /** Whether the vault has this commit already, and only catches up with what was held back. */
  boolean repeats() {
    return commit.id().equals(to.reached());
  }

  /** Returns whether anything was sent. */
  boolean write(List<Tracked> going, Planning planning) throws IOException {
    deleted.addAll(going);
    while (true) {
      Plan plan = planning.plan(deleted);
      List<Source> due = plan.due();
      if (due.isEmpty() && deleted.isEmpty()) {
        return finish();
      }
      try {
        if (!to.isDryRun()) {
          send(plan);
          return true;
        }
      } catch (Stop refused) {
        to.requireToBlameASkill(refused);
      }
      // The commit should stay one command, so the cause is first sought in dry runs.
      plan.isolate(
          Plan.apart(due),
          some -> probe(plan, some),
          one -> leaveOutIfRefused(one, () -> probe(plan, List.of(one))));
      if (plan.due().size() < due.size()) {
        continue;
      } else if (to.isDryRun()) {
        deleted.forEach(summary::gone);
        deleted.forEach(planner::forget);
        due.forEach(
            source -> summary.written(source, source.skill == null ? null : source.skill.id));
        return true;
      }
      sendInPieces(planning);
      return finish();
    }
  }

  private boolean finish() {
    if (begun) {
      to.send(new JointUpload(List.of()), commit, true);
    }
    return begun;
  }

  private void send(Plan plan) throws IOException {
    // Deletions go in commands of their own if the rest needs the room.
    CommandSize rest = plan.sizeOf(plan.due());
    while (!deleted.isEmpty() && deletionsBeside(rest) < deleted.size()) {
      delete(List.copyOf(deleted.subList(0, deletionsBeside(CommandSize.NONE))));
    }
    plan.putRenamesFirst();
    List<List<Source>> groups = new ArrayList<>();
    for (List<Source> group : Plan.flat(plan.waves())) {
      groups.addAll(
          plan.sizeOf(group).fits(CommandSize.COMMAND) ? List.of(group) : Plan.apart(group));
    }
    Deque<List<Source>> parts = new ArrayDeque<>();
    plan.pack(groups, CommandSize.COMMAND).forEach(part -> parts.add(Plan.flat(part)));
    Set<Source> revisited = new HashSet<>();
    do {
      List<Source> part = requireNonNullElse(parts.poll(), List.of());
      JointUpload upload = new JointUpload(deleted).with(plan, part);
      List<Source> again = upload.incomplete.stream().filter(revisited::add).toList();
      if (!again.isEmpty()) {
        parts.add(again);
      }
      submit(upload, List.copyOf(deleted), part, parts.isEmpty());
    } while (!parts.isEmpty());
  }

  /** How many of the deletions fit into a command with something else. */
  private int deletionsBeside(CommandSize rest) {
    CommandSize size = rest;
    int count = 0;
    for (Tracked skill : deleted) {
      size = size.plus(CommandSize.ofDeleting(skill));
      if (!size.fits(CommandSize.COMMAND)) {
        break;
      }
      count++;
    }
    return count;
  }

  /** For a refusal that no skill's content explains, such as that of the command's size. */
  private void sendInPieces(Planning planning) throws IOException {
    deleteInPieces(List.copyOf(deleted));
    // The second round makes the links whose targets went in a later command.
    for (int round = 0; round < 2; round++) {
      Plan plan = planning.plan(List.of());
      plan.putRenamesFirst();
      Tally.Job<List<Source>> together =
          some -> submit(new JointUpload(List.of()).with(plan, some), List.of(), some, false);
      if (!plan.due().isEmpty()) {
        plan.isolate(
            Plan.flat(plan.waves()),
            together,
            one -> leaveOutIfRefused(one, () -> together.run(List.of(one))));
      }
    }
  }

  private void deleteInPieces(List<Tracked> some) {
    try {
      if (!some.isEmpty()) {
        delete(some);
      }
    } catch (Stop refused) {
      to.requireToBlameASkill(refused);
      if (some.size() > 1) {
        deleteInPieces(some.subList(0, some.size() / 2));
        deleteInPieces(some.subList(some.size() / 2, some.size()));
        return;
      }
      Tracked skill = some.get(0);
      summary.notDeleted(skill, refused.findings().get(0).message());
      deleted.remove(skill);
      // The next run tries again.
      skill.owned = false;
      planner.forget(skill);
    }
  }

  private void delete(List<Tracked> some) {
    submit(new JointUpload(some), some, List.of(), false);
  }

  private void submit(
      JointUpload upload, List<Tracked> going, List<Source> members, boolean complete) {
    Map<String, SkillDigest> written = to.send(upload, commit, complete);
    if (!Screen.scan(commit.subject()).isEmpty()) {
      summary.remark(
          "the subject of commit "
              + commit.id().substring(0, 8)
              + " holds a secret or hidden text, which was not sent");
    }
    begun = true;
    going.forEach(summary::gone);
    going.forEach(planner::forget);
    deleted.removeAll(Set.copyOf(going));
    for (Source source : members) {
      SkillDigest stored = written.get(source.slug);
      if (stored != null) {
        summary.written(source, stored.id());
        planner.written(source, stored);
      }
    }
  }

  private void probe(Plan plan, List<Source> sources) throws IOException {
    to.probe(new JointUpload(List.of()).with(plan, sources.stream().map(Source::probe).toList()));
  }

  private interface Attempt {
    void run() throws IOException;
  }

  private void leaveOutIfRefused(Source source, Attempt attempt) throws IOException {
    try {
      attempt.run();
    } catch (Stop refused) {
      to.requireToBlameASkill(refused);
      source.fault = refused.findings().get(0);
    }
  }
}

package dev.skillstream.decider;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.WriteAction;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.MentionFault;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.outcome.Problem;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.state.VaultState;
import dev.skillstream.value.BrokenMention;
import dev.skillstream.value.ContentRef;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.Node;
import dev.skillstream.value.NodeType;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Resolves and validates the mentions of changed texts, and keeps links equal to them. */
final class MentionRules {
  private final Proposal proposal;
  private final Problems problems;
  private final NodeView nodes;
  private final LinkChanges links;
  private final Set<String> rewritten = new HashSet<>();

  MentionRules(Proposal proposal, NodeView nodes, LinkChanges links) {
    this.proposal = proposal;
    this.nodes = nodes;
    this.links = links;
    problems = proposal.problems;
  }

  /** Puts each given text into its stored form, and syncs the links of those that then differ. */
  void resolveTexts(SkillEdit skill) {
    if (skill.deleted) {
      return;
    }
    Map<String, String> tokensByPath = new HashMap<>();
    Function<String, @Nullable String> tokenFor =
        path -> {
          if (tokensByPath.isEmpty()) {
            tokensByPath.put(Drafts.MAIN_FILE, TargetType.SKILL.token(skill.id));
            skill
                .paths()
                .forEach((id, known) -> tokensByPath.put(known, TargetType.RESOURCE.token(id)));
          }
          return tokensByPath.get(path);
        };
    if (skill.markdown != null) {
      skill.markdown =
          resolve(
              skill.node(),
              Drafts.MAIN_FILE,
              skill.markdown,
              skill.before == null ? null : skill.before.getMarkdown(),
              tokenFor);
    }
    for (ResourceEdit resource : skill.resources.values()) {
      ResourceWritten scannedBefore =
          resource.before != null && ResourceEdit.isScanned(resource.before)
              ? resource.before
              : null;
      if (resource.deleted) {
        continue;
      }
      if (!ResourceEdit.isScanned(resource.after)) {
        if (scannedBefore != null) {
          sync(skill.nodeOf(resource), List.of(), List.of());
        }
      } else if (resource.content != null) {
        resource.content =
            resolve(
                skill.nodeOf(resource),
                resource.after.getPath(),
                resource.content,
                scannedBefore == null ? null : scannedBefore.getContent(),
                tokenFor);
      }
    }
  }

  void followDeletionsAndRestores(Collection<SkillEdit> skills) {
    nodes.deleted().forEach(this::followDeletion);
    for (SkillEdit skill : skills) {
      if (!skill.deleted && skill.after.getAction() == WriteAction.RESTORED) {
        followRestore(skill.node());
      }
      skill.resources.values().stream()
          .filter(resource -> resource.restored)
          .forEach(resource -> followRestore(skill.nodeOf(resource)));
    }
  }

  private byte[] resolve(
      Node source,
      String file,
      byte[] given,
      @Nullable ContentRef old,
      Function<String, @Nullable String> tokenFor) {
    String written = new String(given, UTF_8);
    if (written.indexOf('\uFFFD') >= 0 && !Arrays.equals(written.getBytes(UTF_8), given)) {
      problems.inFile(
          ProblemCode.INVALID, GivenContent.fieldOf(file), file, "the text is not UTF-8");
      return given;
    }
    List<Mention> found = Mentions.scan(written);
    long count = found.stream().filter(mention -> mention.form() != Mention.Form.ESCAPED).count();
    if (count > Limits.FILE_MENTIONS) {
      problems.inFile(
          ProblemCode.TOO_LARGE,
          GivenContent.fieldOf(file),
          file,
          Limits.exceeded("the file", count, Limits.FILE_MENTIONS, "mentions"));
      return given;
    }
    String text = Mentions.replace(written, found, mention -> storedForm(mention, tokenFor));
    boolean asGiven = text.equals(written);
    byte[] stored = asGiven ? given : text.getBytes(UTF_8);
    boolean unchanged =
        old != null && old.getSize() == stored.length && old.equals(Contents.refOf(stored));
    if (!unchanged && !links.isOverLimit() && GivenContent.fits(problems, file, stored.length)) {
      // Links come from the stored text, exactly as any later reader will scan it.
      validate(source, file, text, asGiven ? found : Mentions.scan(text));
    }
    return stored;
  }

  private @Nullable String storedForm(
      Mention mention, Function<String, @Nullable String> tokenFor) {
    return switch (mention.form()) {
      case PERSISTED -> mention.type().token(mention.value());
      case DRAFT -> Drafts.resolve(mention.value(), tokenFor);
      case LABELLED -> {
        Node target = nodes.find(mention.value());
        yield target == null ? null : typeOf(target).token(target.getId());
      }
      case ESCAPED, MALFORMED -> null;
    };
  }

  private void validate(Node source, String file, String text, List<Mention> mentions) {
    List<Node> targets = new ArrayList<>();
    List<Node> broken = new ArrayList<>();
    for (Mention mention : mentions) {
      if (mention.form() == Mention.Form.ESCAPED) {
        continue;
      }
      boolean persisted = mention.form() == Mention.Form.PERSISTED;
      Node live = persisted ? nodes.find(mention.value()) : null;
      Node target =
          persisted && live == null && proposal.command.getKeepBrokenMentions()
              ? nodes.findGone(mention.value())
              : live;
      if (target != null && typeOf(target) == mention.type()) {
        (live == null ? broken : targets).add(target);
      } else {
        MentionFault fault = MentionFault.of(mention, target != null);
        problems.add(
            new Problem(
                ProblemCode.INVALID,
                fault.message(),
                GivenContent.fieldOf(file),
                Problems.shorten(file),
                mention.line(),
                Problems.shorten(mention.writtenIn(text)),
                fault.fix()));
      }
    }
    sync(source, targets, broken);
  }

  /** Links whose mentions are still there keep their ids. */
  private void sync(Node source, List<Node> targets, List<Node> broken) {
    rewritten.add(source.getId());
    Map<String, Deque<Link>> unclaimed = new LinkedHashMap<>();
    for (Link link : proposal.state.linksFrom(source.getId())) {
      if (isMention(link)) {
        unclaimed.computeIfAbsent(link.getTarget().getId(), id -> new ArrayDeque<>()).add(link);
      }
    }
    for (Node target : targets) {
      Deque<Link> existing = unclaimed.get(target.getId());
      if (existing == null || existing.poll() == null) {
        links.addMention(source, target, DeltaCause.TEXT_CHANGED);
      }
    }
    unclaimed
        .values()
        .forEach(left -> left.forEach(link -> links.remove(source, link, DeltaCause.TEXT_CHANGED)));
    setBroken(source, broken);
  }

  private void setBroken(Node source, List<Node> targets) {
    Map<Node, Integer> counts = new LinkedHashMap<>();
    targets.forEach(target -> counts.merge(target, 1, Integer::sum));
    for (BrokenMention old : proposal.state.brokenFrom(source.getId())) {
      if (!counts.remove(old.getTarget(), old.getCount())) {
        counts.putIfAbsent(old.getTarget(), 0);
      }
    }
    counts.forEach((target, count) -> links.setBroken(source, target, count));
  }

  private void followDeletion(Node node) {
    if (links.isOverLimit()) {
      return;
    }
    proposal
        .state
        .linksFrom(node.getId())
        .forEach(link -> links.remove(node, link, DeltaCause.SOURCE_DELETED));
    setBroken(node, List.of());
    Map<Node, Integer> broken = new LinkedHashMap<>();
    for (VaultState.Inbound inbound :
        proposal.state.linksTo(node.getId(), Limits.COMMAND_LINK_CHANGES + 1)) {
      String sourceId = inbound.source().getId();
      boolean mention = isMention(inbound.link());
      if (!nodes.isDeleted(sourceId) && !(mention && rewritten.contains(sourceId))) {
        links.remove(inbound.source(), inbound.link(), DeltaCause.TARGET_DELETED);
        if (mention) {
          broken.merge(inbound.source(), 1, Integer::sum);
        }
      }
    }
    broken.forEach((source, count) -> links.setBroken(source, node, count));
  }

  private void followRestore(Node node) {
    for (BrokenMention broken : proposal.state.brokenTo(node.getId())) {
      Node source = broken.getSource();
      if (!nodes.isDeleted(source.getId()) && !rewritten.contains(source.getId())) {
        links.setBroken(source, node, 0);
        for (int i = 0; i < broken.getCount(); i++) {
          links.addMention(source, node, DeltaCause.TARGET_RESTORED);
        }
      }
    }
  }

  static boolean isMention(Link link) {
    return link.getOrigin().equals(Reserved.MENTION_ORIGIN);
  }

  private static TargetType typeOf(Node node) {
    return node.getType() == NodeType.SKILL ? TargetType.SKILL : TargetType.RESOURCE;
  }
}

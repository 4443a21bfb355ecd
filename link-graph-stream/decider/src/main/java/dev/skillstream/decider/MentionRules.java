package dev.skillstream.decider;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.command.IdAliased;
import dev.skillstream.command.LinksMended;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.MentionFault;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.outcome.Problem;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.BrokenMention;
import dev.skillstream.value.ContentRef;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.Node;
import dev.skillstream.value.NodeType;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Resolves and validates the mentions of changed texts, and keeps links equal to them. */
final class MentionRules {
  private final PendingDecision pending;
  private final Problems problems;
  private final NodeView nodes;
  private final LinkChanges links;
  private final Map<String, String> aliases = new HashMap<>();
  private final Set<String> mended = new HashSet<>();

  /** For each source whose text the command changes, how many mentions it then has. */
  private final Map<String, Integer> rewritten = new HashMap<>();

  MentionRules(PendingDecision pending, NodeView nodes, LinkChanges links) {
    this.pending = pending;
    this.nodes = nodes;
    this.links = links;
    problems = pending.problems;
    pending.each(IdAliased.class, this::alias);
    pending.each(LinksMended.class, (change, position) -> mended.add(change.getSkillId()));
  }

  Set<String> rewritten() {
    return rewritten.keySet();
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
    problems.about(skill.position);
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
        problems.about(resource.position);
        resource.content =
            resolve(
                skill.nodeOf(resource),
                resource.after.getPath(),
                resource.content,
                scannedBefore == null ? null : scannedBefore.getContent(),
                tokenFor);
      }
    }
    problems.about(skill.position);
    checkTotal(skill);
    problems.about(-1);
  }

  private void alias(IdAliased change, int position) {
    List<Object> changes = pending.command.getChanges();
    Object named =
        change.getPosition() >= 0 && change.getPosition() < changes.size()
            ? changes.get(change.getPosition())
            : null;
    if (Ids.isUuid(change.getAlias())
        && (named instanceof SkillCreated || named instanceof ResourceUpserted)) {
      aliases.put(Ids.normal(change.getAlias()), pending.reported(change.getPosition()));
    } else {
      problems.invalid(
          "alias",
          "an IdAliased needs a UUID, and the position of a SkillCreated or a ResourceUpserted");
    }
  }

  /** A skill that is over the limit already may stay so, and shrink. */
  private void checkTotal(SkillEdit skill) {
    long written =
        rewritten.getOrDefault(skill.id, 0)
            + skill.resources.keySet().stream()
                .mapToLong(id -> rewritten.getOrDefault(id, 0))
                .sum();
    long room =
        (skill.after.getResourceBytes() + skill.after.getMarkdown().getSize())
            / TargetType.SKILL.token(skill.id).length();
    if (written == 0 || written + room <= Limits.SKILL_MENTIONS) {
      return;
    }
    long before = 0;
    long after = written;
    for (String id :
        Stream.concat(Stream.of(skill.id), pending.state.paths(skill.id).keySet().stream())
            .toList()) {
      long count =
          pending.state.linksFrom(id).stream().filter(MentionRules::isMention).count()
              + pending.state.brokenFrom(id).stream().mapToLong(BrokenMention::getCount).sum();
      before += count;
      after += rewritten.containsKey(id) || nodes.isDeleted(id) ? 0 : count;
    }
    if (after > before) {
      problems.within("resources", "the skill", after, Limits.SKILL_MENTIONS, "mentions");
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
        old != null
            && !mended.contains(source.getSkillId())
            && old.getSize() == stored.length
            && old.equals(Contents.refOf(stored));
    if (!unchanged
        && !links.isOverLimit()
        && GivenContent.fitsAsMarkdown(problems, file, stored.length)) {
      // Links come from the stored text, exactly as any later reader will scan it.
      validate(source, file, text, asGiven ? found : Mentions.scan(text));
    }
    return stored;
  }

  private @Nullable String storedForm(
      Mention mention, Function<String, @Nullable String> tokenFor) {
    return switch (mention.form()) {
      case PERSISTED ->
          mention.type().token(aliases.getOrDefault(mention.value(), mention.value()));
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
          persisted && live == null && pending.command.getKeepBrokenMentions()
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
    rewritten.put(source.getId(), targets.size() + broken.size());
    Map<String, Deque<Link>> unclaimed = new LinkedHashMap<>();
    for (Link link : pending.state.linksFrom(source.getId())) {
      if (isMention(link) && mended.contains(source.getSkillId())) {
        links.remove(source, link, DeltaCause.TEXT_CHANGED);
      } else if (isMention(link)) {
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
    links.replaceBroken(source, broken);
  }

  static boolean isMention(Link link) {
    return link.getOrigin().equals(Reserved.MENTION_ORIGIN);
  }

  private static TargetType typeOf(Node node) {
    return node.getType() == NodeType.SKILL ? TargetType.SKILL : TargetType.RESOURCE;
  }
}

package dev.skillstream.skill;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Caller;
import dev.skillstream.command.ManualLinkAdded;
import dev.skillstream.command.ManualLinkRemoved;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.LinkRewriter;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Name;
import dev.skillstream.message.Failure;
import dev.skillstream.named.NamedQueries;
import dev.skillstream.naming.NameTable;
import dev.skillstream.naming.NamedTexts;
import dev.skillstream.naming.Respelling;
import dev.skillstream.query.ReferenceQueries;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.query.StoredLink;
import dev.skillstream.query.Tables;
import dev.skillstream.read.Deprecations;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Reserved;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the edits that make a vault's references to one skill lead to its replacement. */
record ReferenceMoves(Reads reads) {
  /** What a move needs. {@code sources} are the skills whose texts refer to the old skill. */
  private record Move(
      Skill old,
      Skill next,
      Respelling respelling,
      Map<String, String> newTargets,
      Set<String> paths,
      List<SkillTexts> sources,
      List<StoredLink> links,
      Set<List<String>> linked) {}

  static Respelling.Result unchanged(String path, String text, IntPredicate picked) {
    return new Respelling.Result(text, List.of(), List.of(), -1, false);
  }

  static Reading whenLastSeen(Reading reading, String skillId) {
    return new Deprecations(reading).whenLastSeen(reading.lastVersion(skillId, null));
  }

  /** Adds the moves of one vault to a command. Returns whether anything moves. */
  boolean add(Caller caller, Rewriting rewriting, Skill old, @Nullable Skill next, String vaultId) {
    if (next == null) {
      throw Failure.invalid("use", old.slug() + " has no replacement to move the references to");
    } else if (!next.vaultId().equals(old.vaultId())) {
      throw Failure.invalid(
          "rewrite",
          "References can be moved only to a replacement in the same vault as " + old.slug());
    }
    Move move = reads.read(caller, reading -> load(reading, old, next, vaultId));
    int before = rewriting.references;
    move.sources.forEach(
        texts ->
            rewriting.add(
                texts,
                (path, text, picked) ->
                    moved(move, texts, path, text, picked, rewriting.warnings)));
    for (StoredLink link : move.links) {
      String target = move.newTargets.get(link.targetId());
      if (!vaultId.equals(old.vaultId())) {
        rewriting.warnings.add(
            "the manual link "
                + link.id()
                + " stays, since a link into another vault needs a command of its own; use"
                + " `skillstream link add` and `link remove`");
      } else if (target != null) {
        rewriting.command.add(new ManualLinkRemoved(link.sourceId(), link.id()));
        if (move.linked.add(List.of(link.sourceId(), target, link.kind()))) {
          rewriting.command.add(
              new ManualLinkAdded(link.sourceId(), target, link.kind(), link.note(), null));
        }
        rewriting.note(
            link.id(),
            "The "
                + link.kind()
                + " link "
                + link.id()
                + " moves from "
                + old.slug()
                + " to "
                + next.slug()
                + ".");
        rewriting.references++;
      }
    }
    return rewriting.references > before;
  }

  /** What the replacement says of the old skill stays as it is. */
  private static Move load(Reading reading, Skill old, Skill next, String vaultId) {
    Tables tables = reading.tables();
    Set<String> vaultIds = Set.copyOf(List.of(vaultId, old.vaultId()));
    NamedQueries names = new NamedQueries(tables);
    boolean deleted = reading.visible(old.id()) == null;
    Reading then = whenLastSeen(reading, old.id());
    List<String> slugs = List.of(old.slug(), next.slug());
    if (deleted
        && !names
            .table(vaultId, slugs)
            .resolveAcross(old.slug(), null, true, SkillTexts.pluginOf(old))
            .isMissing()) {
      throw Failure.invalid(
          "skill",
          old.slug()
              + " was deleted, and its name now means another skill; edit the broken places by"
              + " hand");
    }
    NameTable<String> table = names.table(vaultId, slugs, deleted ? List.of(old) : List.of());
    List<ReferenceQueries.Row> references =
        deleted
            ? tables.references().brokenTo(old.id(), vaultIds, Integer.MAX_VALUE)
            : tables.references().to(old.id(), vaultIds, Integer.MAX_VALUE);
    Map<String, String> filesOfNext =
        reading.files(next).stream().collect(Collectors.toMap(Resource::path, Resource::id));
    Map<String, String> newTargets = new HashMap<>(Map.of(old.id(), next.id()));
    then.files(old).stream()
        .filter(file -> filesOfNext.containsKey(file.path()))
        .forEach(file -> newTargets.put(file.id(), requireNonNull(filesOfNext.get(file.path()))));
    List<SkillTexts> sources =
        references.stream()
            .filter(
                row ->
                    row.vaultId().equals(vaultId)
                        && !row.basis().equals(GraphWords.MANUAL)
                        && !row.sourceSkillId().equals(next.id()))
            .map(ReferenceQueries.Row::sourceSkillId)
            .distinct()
            .map(id -> SkillTexts.load(tables.skills(), reading.skill(id, null)))
            .toList();
    Function<Skill, Stream<StoredLink>> manualTo =
        skill ->
            tables.links().to(skill.id(), vaultIds, "", "", Integer.MAX_VALUE).stream()
                .filter(
                    link ->
                        link.vaultId().equals(vaultId)
                            && link.origin().equals(Reserved.MANUAL_ORIGIN));
    return new Move(
        old,
        next,
        new Respelling(
            table,
            old.id(),
            old.slug(),
            next.slug(),
            names.namesLeadingTo(old, table),
            Respelling.packagesIn(SkillTexts.load(then.tables().skills(), old).files())),
        newTargets,
        filesOfNext.keySet(),
        sources,
        manualTo.apply(old).filter(link -> !link.sourceSkillId().equals(next.id())).toList(),
        manualTo
            .apply(next)
            .map(link -> List.of(link.sourceId(), link.targetId(), link.kind()))
            .collect(Collectors.toCollection(HashSet::new)));
  }

  /**
   * A path to a file that the replacement lacks stays, and so does a whole text in which a
   * reference would stop counting.
   */
  private static Respelling.Result moved(
      Move move,
      SkillTexts texts,
      String path,
      String text,
      IntPredicate picked,
      List<String> warnings) {
    NamedTexts named = texts.named();
    String plugin = SkillTexts.pluginOf(texts.skill());
    String place = texts.skill().slug() + "/" + path;
    Respelling.Result names = move.respelling.apply(named, plugin, path, text, picked);
    List<LinkRewriter.Found> edits = new ArrayList<>(names.edits());
    for (Guess guess : named.skillsIn(text, path)) {
      Name name = guess.name();
      if (name.path() != null
          && move.paths.stream().noneMatch(file -> (file + "/").startsWith(name.path() + "/"))
          && edits.removeIf(edit -> edit.start() == name.start())) {
        warnings.add(
            place
                + ":"
                + name.line()
                + " stays, since "
                + move.next.slug()
                + " has no "
                + name.path());
      }
    }
    for (Mention mention : Mentions.persisted(Mentions.isScanned(path) ? text : "")) {
      String target = move.newTargets.get(mention.value());
      if (target != null) {
        edits.add(
            new LinkRewriter.Found(mention.start(), mention.end(), mention.type().token(target)));
      }
    }
    edits.sort(Comparator.comparingInt(LinkRewriter.Found::start));
    String after = LinkRewriter.replace(text, edits);
    ToLongFunction<String> leading =
        whole ->
            named.skillsIn(whole, path).stream()
                .map(guess -> move.respelling.before().resolve(guess.name(), plugin).skill())
                .filter(id -> move.old.id().equals(id) || move.next.id().equals(id))
                .count();
    if (names.lostAt() >= 0 || leading.applyAsLong(after) < leading.applyAsLong(text)) {
      warnings.add(
          place
              + " stays as it is, since \""
              + move.next.slug()
              + "\" would not lead to the replacement there; edit it by hand");
      return unchanged(path, text, picked);
    }
    return new Respelling.Result(
        after,
        edits,
        names.left().stream().filter(Respelling.Left::doubtful).toList(),
        -1,
        names.cutShort());
  }
}

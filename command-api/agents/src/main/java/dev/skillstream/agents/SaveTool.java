package dev.skillstream.agents;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.finding.Finding;
import dev.skillstream.frontmatter.HeaderReader;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.mentions.LinkRewriter;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.message.Failure;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.Range;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.wire.Nodes;
import dev.skillstream.write.Intent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Creates or changes one skill from what a model read, or wrote anew. */
final class SaveTool {
  private static final Pattern LISTING =
      Pattern.compile("\\n\\n<files>\\n(?:- .*+\\n)++</files>\\s*+\\z");

  private final Reads reads;
  private final SkillWrites skillWrites;
  private final Caller caller;
  private final Save asked;
  private final SkillUri address;
  private final List<Failure.Detail> faults = new ArrayList<>();
  private final Map<String, String> ownIds = new HashMap<>();
  private final Set<String> ownPaths = new HashSet<>();
  private int headerLines;

  record File(@Range String path, @Nullable String content, @Nullable Boolean delete) {}

  record Save(
      @Range String skill,
      @Nullable String markdown,
      @Nullable String description,
      @Nullable List<File> files,
      @Nullable @Range(min = 0) Integer expectedVersion,
      @Nullable Boolean dryRun,
      @Nullable Boolean propose,
      @Nullable String title) {}

  SaveTool(Reads reads, SkillWrites skillWrites, Caller caller, Save asked) {
    this.reads = reads;
    this.skillWrites = skillWrites;
    this.caller = caller;
    this.asked = asked;
    address = SkillUri.parse(asked.skill);
  }

  String run() {
    caller.requireProposer();
    int expected = requireNonNullElse(asked.expectedVersion, 0);
    Skill old = expected == 0 ? null : reads.read(caller, address::find);
    String vaultId = old == null ? caller.vault(address.vault()).id() : old.vaultId();
    if (old != null) {
      reads
          .read(caller, reading -> reading.files(old))
          .forEach(file -> ownIds.put(file.path(), file.id()));
    }
    List<File> files = requireNonNullElse(asked.files, List.of());
    ownPaths.addAll(ownIds.keySet());
    files.forEach(file -> ownPaths.add(file.path));
    String slug = old == null ? address.skill() : old.slug();
    SkillPatch patch = patch(vaultId, slug, files, old);
    Intent direct =
        new Intent(
            caller, null, null, Objects.equals(asked.dryRun, true), old == null ? null : expected);
    Intent intent =
        caller.proposeOnly() || Objects.equals(asked.propose, true)
            ? direct.proposing(requireNonNullElse(asked.title, ""))
            : direct;
    try {
      Outcome outcome =
          old != null
              ? skillWrites.update(intent, Nodes.skill(vaultId, old.id()), patch)
              : skillWrites.create(
                  intent,
                  new NewSkill(
                      slug,
                      requireNonNullElse(patch.name(), slug),
                      requireNonNullElse(patch.description(), ""),
                      requireNonNullElse(patch.skillMarkdown(), ""),
                      patch.frontmatter(),
                      patch.header(),
                      null,
                      null,
                      null,
                      patch.resources(),
                      vaultId));
      String name = caller.vault(vaultId).slug() + "/" + slug;
      if (intent.proposal() != null && !intent.onlyChecks()) {
        return "Nothing is saved yet. The change to "
            + name
            + " is proposal "
            + outcome.getIds().get(outcome.getIds().size() - 1)
            + ", which a writer of the vault must approve; proposal_status says what became of it."
            + skillWrites.findingsOf(outcome).stream()
                .map(warning -> "\nWarning: " + warning)
                .collect(Collectors.joining());
      }
      List<String> warnings =
          intent.dryRun()
              ? skillWrites.findingsOf(outcome)
              : skillWrites.warningsOf(caller, outcome);
      return (intent.dryRun()
              ? (warnings.isEmpty() ? "No problems. " : "")
                  + "Nothing was saved, since this was a dry run."
              : !outcome.getChanged()
                  ? name + " is unchanged, at version " + expected + "."
                  : "Saved " + name + " as version " + (expected + 1) + ".")
          + (outcome.getBrokenCount() == 0
              ? ""
              : " Mentions break in " + outcome.getBrokenCount() + " places.")
          + warnings.stream().map(warning -> "\nWarning: " + warning).collect(Collectors.joining());
    } catch (Failure failure) {
      throw failure.details().isEmpty()
          ? failure
          : Failure.of(
              failure.kind(),
              failure.details().stream().map(detail -> asRead(detail, failure.kind())).toList(),
              null);
    }
  }

  private SkillPatch patch(String vaultId, String slug, List<File> files, @Nullable Skill old) {
    String text = LISTING.matcher(requireNonNullElse(asked.markdown, "")).replaceFirst("");
    String header = text.substring(0, FrontmatterBlock.endIfYaml(text));
    headerLines = (int) header.lines().count();
    List<Finding> findings = new ArrayList<>();
    ObjectNode fields =
        header.isEmpty() || (old != null && header.equals(SkillTexts.headerOf(old)))
            ? null
            : HeaderReader.read(header, Drafts.MAIN_FILE, findings);
    findings.stream()
        .filter(one -> one.isAtLeast(Finding.Severity.ERROR))
        .forEach(
            one ->
                faults.add(
                    new Failure.Detail(
                        one.message(), null, one.file(), one.line(), null, one.fix())));
    String body =
        asked.markdown == null
            ? null
            : stored(vaultId, slug, Drafts.MAIN_FILE, text.substring(header.length()));
    List<ResourceInput> resources = new ArrayList<>();
    for (File file : files) {
      // A model fills an argument that it does not need with "", which must not empty a file.
      String given =
          file.content != null && file.content.isEmpty() && ownIds.containsKey(file.path)
              ? null
              : file.content;
      String content =
          given == null || !Mentions.isScanned(file.path)
              ? given
              : stored(vaultId, slug, file.path, given);
      resources.add(
          new ResourceInput(
              ownIds.get(file.path), file.path, null, content, null, null, file.delete));
    }
    if (!faults.isEmpty()) {
      throw Failure.of(Failure.Kind.INVALID, faults, null);
    }
    if (fields == null) {
      return new SkillPatch(
          null, null, asked.description, body, null, null, null, null, null, resources, null);
    }
    String description =
        requireNonNullElse(asked.description, fields.path("description").asText("")).strip();
    return new SkillPatch(
        null,
        fields.path("name").textValue(),
        description,
        body,
        fields,
        asked.description == null ? header : null,
        null,
        null,
        null,
        resources,
        null);
  }

  /** Addresses, and paths to the skill's own files, become mentions. */
  private String stored(String vaultId, String slug, String file, String text) {
    String linked =
        AddressStyle.toStorage(
            text,
            link -> {
              SkillUri target = AddressStyle.addressIn(link);
              boolean main = target.path().isEmpty() || target.path().equals(Drafts.MAIN_FILE);
              if (target.skill().equals(slug)
                  && caller.vault(vaultId).slug().equals(target.vault())) {
                return Drafts.token(main ? Drafts.MAIN_FILE : target.path());
              }
              try {
                return reads.read(
                    caller,
                    reading ->
                        main
                            ? TargetType.SKILL.token(target.find(reading).id())
                            : TargetType.RESOURCE.token(
                                Document.resource(
                                        reading.files(target.find(reading)), target.path())
                                    .id()));
              } catch (Failure missing) {
                int line =
                    (int) text.substring(0, link.end()).lines().count()
                        + (file.equals(Drafts.MAIN_FILE) ? headerLines : 0);
                faults.add(
                    new Failure.Detail(
                        missing.getMessage(),
                        null,
                        file,
                        line,
                        link.group(),
                        missing.details().stream()
                            .flatMap(one -> Stream.ofNullable(one.fix()))
                            .findAny()
                            .orElse("use an address that search_skills or read_skill gave")));
                return link.group();
              }
            });
    return LinkRewriter.replace(
        linked,
        LinkRewriter.find(
            linked, file, path -> ownPaths.contains(path) ? Drafts.token(path) : null, dead -> {}));
  }

  /** With the line that the model sees, and a fix in the tool's terms. */
  private Failure.Detail asRead(Failure.Detail detail, Failure.Kind kind) {
    Integer line = detail.line();
    boolean behind =
        kind == Failure.Kind.STALE_VERSION
            || (kind == Failure.Kind.CONFLICT && "slug".equals(detail.field()));
    return new Failure.Detail(
        detail.message(),
        detail.field(),
        detail.file(),
        line != null && Drafts.MAIN_FILE.equals(detail.file())
            ? Integer.valueOf(line + headerLines)
            : line,
        detail.mention(),
        behind
            ? "call read_skill, make your change to what it gives, and pass its version as"
                + " expectedVersion"
            : kind == Failure.Kind.FORBIDDEN && String.valueOf(detail.fix()).contains("--propose")
                ? "call it again with propose: true"
                : detail.fix());
  }
}

package dev.skillstream.transfer;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends what one commit changes as one command, or as several if it is past the limits of one. */
record CommitWriter(SkillStore store, String vault, JointUpload.Surroundings around) {
  /** Gives the source of each command; its argument says whether the commit ends with that one. */
  interface Provenance {
    ImportMessages.NewCommit next(boolean complete);
  }

  /** Reads some folders for one command. */
  JointUpload read(Collection<Source> sources) throws IOException {
    JointUpload upload = new JointUpload(store, around, sources);
    for (Source source : sources) {
      upload.add(source);
    }
    return upload;
  }

  /**
   * Sends sources that each differ from their skill. Each then holds the skill as it was written.
   */
  void send(
      List<Source> sources,
      Map<Source, CommandSize> loads,
      Map<Source, Set<Source>> needs,
      List<JointWrite> deletions,
      Provenance provenance)
      throws IOException {
    // A slug that one gives up another may take, so deletions come first and renames stay together.
    List<Source> renamed = sources.stream().filter(Source::isRenamed).toList();
    List<List<Source>> groups =
        Waves.of(
                sources,
                source ->
                    Stream.concat(
                            needs.getOrDefault(source, Set.of()).stream()
                                .filter(loads::containsKey),
                            source.isRenamed()
                                ? Stream.of(
                                    renamed.get((renamed.indexOf(source) + 1) % renamed.size()))
                                : renamed.stream().limit(1))
                        .toList())
            .stream()
            .flatMap(List::stream)
            .toList();
    Function<List<Source>, CommandSize> loadOf =
        group -> group.stream().map(loads::get).reduce(CommandSize.NONE, CommandSize::plus);
    List<JointWrite> waiting = new ArrayList<>(deletions);
    while (!waiting.isEmpty()
        && !loadOf
            .apply(sources)
            .plus(new CommandSize(waiting.size(), 0))
            .fits(CommandSize.COMMAND)) {
      List<JointWrite> some =
          waiting.subList(0, Math.min(waiting.size(), (int) CommandSize.COMMAND.changes()));
      submit(List.copyOf(some), List.of(), provenance.next(false));
      some.clear();
    }
    Deque<List<Source>> parts = new ArrayDeque<>();
    CommandSize.pack(
            groups.stream()
                .flatMap(
                    group ->
                        loadOf.apply(group).fits(CommandSize.COMMAND)
                            ? Stream.of(group)
                            : group.stream().map(List::of))
                .toList(),
            loadOf,
            CommandSize.COMMAND)
        .forEach(run -> parts.add(run.stream().flatMap(List::stream).toList()));
    Set<Source> again = new HashSet<>();
    do {
      List<Source> part = requireNonNullElse(parts.poll(), List.of());
      JointUpload upload = read(part);
      List<Source> incomplete =
          part.stream().filter(source -> upload.isIncomplete(source) && again.add(source)).toList();
      if (!incomplete.isEmpty()) {
        parts.add(incomplete);
      }
      waiting.addAll(upload.writes());
      submit(List.copyOf(waiting), part, provenance.next(parts.isEmpty()));
      waiting.clear();
    } while (!parts.isEmpty());
  }

  private void submit(
      List<JointWrite> writes, List<Source> sources, ImportMessages.NewCommit source) {
    Map<String, SkillDigest> written =
        store.writeTogether(vault, new ImportMessages.Import(writes, source), false).stream()
            .collect(Collectors.toMap(SkillDigest::slug, skill -> skill));
    sources.forEach(one -> Optional.ofNullable(written.get(one.slug)).ifPresent(one::is));
  }

  /** Why the server refuses a folder by itself, whatever its slug; null if it takes it. */
  @Nullable Stop refusalOf(Source source) throws IOException {
    SkillDigest stored = source.stored();
    Source probe =
        new Source(
            source.name,
            stored == null ? "probe-" + UUID.randomUUID() : stored.slug(),
            source.folder);
    if (stored != null) {
      probe.is(stored);
    }
    JointUpload upload = read(List.of(probe));
    try {
      if (upload.changes(probe)) {
        upload.located(
            () ->
                store.writeTogether(vault, new ImportMessages.Import(upload.writes(), null), true));
      }
      return null;
    } catch (Stop refused) {
      if (refused.wouldHitEverySkill()) {
        throw refused;
      }
      return refused;
    }
  }
}

package dev.skillstream.projection;

import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.event.WriteAction;
import dev.skillstream.query.Moment;
import dev.skillstream.value.ContentRef;
import dev.skillstream.value.DeltaCause;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Nodes;
import dev.skillstream.wire.Reserved;
import dev.skillstream.wire.Times;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One vault's events, written by hand. */
final class Log {
  final String vault;
  final List<List<Event>> commands = new ArrayList<>();
  private final Map<String, Integer> versions = new HashMap<>();

  Log(String name) {
    vault = Ids.derive(name);
  }

  List<Event> command(Object... bodies) {
    long sequence = commands.size() + 1;
    commands.add(
        IntStream.range(0, bodies.length)
            .mapToObj(
                index ->
                    new Event(
                        vault,
                        sequence,
                        "c" + sequence,
                        "actor",
                        Instant.ofEpochSecond(sequence),
                        index,
                        index == bodies.length - 1,
                        bodies[index]))
            .toList());
    return commands.get(commands.size() - 1);
  }

  /** The next version of a skill, whose id is its slug, with its text in pieces. */
  List<Event> write(String slug, String description, byte[] text) {
    int version = versions.merge(slug, 1, Integer::sum);
    ContentRef ref = Contents.refOf(text);
    List<ByteBuffer> pieces = Contents.split(text);
    return command(
        Stream.concat(
                IntStream.range(0, pieces.size())
                    .mapToObj(
                        index ->
                            new ContentWritten(
                                slug, ref.getHash(), index, pieces.size(), pieces.get(index))),
                Stream.of(
                    new SkillWritten(
                        slug,
                        version,
                        version == 1 ? WriteAction.CREATED : WriteAction.UPDATED,
                        List.of(),
                        slug,
                        null,
                        slug,
                        description,
                        ref,
                        "{}",
                        null,
                        "{}",
                        null,
                        null,
                        "actor",
                        Instant.EPOCH,
                        0L)))
            .toArray());
  }

  List<Event> link(boolean added, String id, String source, String target) {
    List<Link> link =
        List.of(new Link(id, Nodes.skill(vault, target), "mention", Reserved.MENTION_ORIGIN, null));
    return command(
        new LinkDelta(
            vault,
            0L,
            "",
            "",
            Instant.EPOCH,
            Nodes.skill(vault, source),
            DeltaCause.TEXT_CHANGED,
            added ? link : List.of(),
            added ? List.of() : link));
  }

  Moment moment(long sequence) {
    return new Moment(Times.text(Instant.ofEpochSecond(sequence)), vault, sequence);
  }
}

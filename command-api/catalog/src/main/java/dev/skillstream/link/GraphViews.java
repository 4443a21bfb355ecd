package dev.skillstream.link;

import dev.skillstream.message.Failure;
import dev.skillstream.message.GraphView;
import dev.skillstream.message.GraphView.Difference;
import dev.skillstream.message.GraphView.Edge;
import dev.skillstream.message.GraphView.Vertex;
import dev.skillstream.message.LinkView;
import dev.skillstream.query.Outline;
import dev.skillstream.query.StoredLink;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.Limits;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns slices of the graph into what REST and the console give. */
public final class GraphViews {
  private GraphViews() {}

  public static GraphView of(Graphs.Slice slice) {
    return new GraphView(
        Stream.concat(
                slice.skills().stream()
                    .sorted(Comparator.comparing(Outline::slug).thenComparing(Outline::id))
                    .map(
                        skill ->
                            new Vertex(
                                skill.id(), "skill", skill.name(), skill.slug(), skill.id())),
                slice.resources().stream()
                    .map(
                        resource ->
                            new Vertex(
                                resource.id(),
                                "resource",
                                resource.path(),
                                null,
                                resource.skillId())))
            .toList(),
        Stream.concat(
                slice.links().stream()
                    .map(
                        link ->
                            new Edge(
                                link.id(),
                                link.sourceId(),
                                link.targetId(),
                                link.kind(),
                                link.origin(),
                                null,
                                null)),
                slice.named().stream()
                    .map(
                        one ->
                            new Edge(
                                one.id(),
                                one.sourceId(),
                                one.targetSkillId(),
                                LinkView.NAMED,
                                LinkView.NAMED,
                                one.sourcePath(),
                                one.line())))
            .toList(),
        slice.totalSkills());
  }

  public static Difference between(
      Reading before, Reading after, Set<String> vaultIds, boolean named) {
    Graphs.Slice old = Graphs.of(before, named).of(vaultIds, GraphView.MAX_SKILLS);
    Graphs.Slice now = Graphs.of(after, named).of(vaultIds, GraphView.MAX_SKILLS);
    long size = Math.max(old.totalSkills(), now.totalSkills());
    if (size > GraphView.MAX_SKILLS) {
      throw new Failure(
          Failure.Kind.TOO_LARGE,
          Limits.exceeded("the graph", size, GraphView.MAX_SKILLS, "skills")
              + "; query reference_history instead");
    }
    List<Vertex> oldNodes = of(old).nodes();
    List<Vertex> newNodes = of(now).nodes();
    return new Difference(
        without(newNodes, oldNodes, Vertex::id),
        without(oldNodes, newNodes, Vertex::id),
        onlyIn(after, now, old),
        onlyIn(before, old, now));
  }

  private static List<LinkView> onlyIn(Reading reading, Graphs.Slice slice, Graphs.Slice other) {
    return new NamedLinks(reading)
        .withSurplus(
            without(slice.links(), other.links(), StoredLink::id), slice.named(), other.named());
  }

  public static <T> List<T> without(List<T> all, List<T> others, Function<T, String> id) {
    Set<String> known = others.stream().map(id).collect(Collectors.toSet());
    return all.stream().filter(item -> !known.contains(id.apply(item))).toList();
  }
}

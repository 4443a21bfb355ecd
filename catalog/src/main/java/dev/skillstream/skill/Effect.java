package dev.skillstream.skill;

import dev.skillstream.api.Caller;
import dev.skillstream.api.Store;
import dev.skillstream.link.DeltaView;
import dev.skillstream.link.Links;
import dev.skillstream.outcome.Outcome;
import java.util.List;

/**
 * What a command did, or in a dry run would do. The counts are whole even where a list is cut
 * short.
 *
 * @param deltas only in a dry run
 */
public record Effect(
    String commandId,
    boolean changed,
    long sequence,
    List<Links.Broken> broken,
    int brokenCount,
    List<DeltaView> deltas,
    int deltaCount) {
  public static Effect of(Store store, Caller caller, Outcome outcome) {

    return new Effect(
        outcome.getCommandId(),
        outcome.getChanged(),
        outcome.getSequence(),
        store.read(caller, reading -> new Links(reading).broken(outcome.getBroken())),
        outcome.getBrokenCount(),
        outcome.getDeltas().stream().map(caller::censored).map(DeltaView::of).toList(),
        outcome.getDeltaCount());
  }
}

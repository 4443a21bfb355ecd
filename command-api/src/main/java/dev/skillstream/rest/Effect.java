package dev.skillstream.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.json.AvroJson;
import dev.skillstream.link.Links;
import dev.skillstream.outcome.Outcome;
import java.util.List;

/**
 * What a command did, or in a dry run would do. The counts are whole even where a list is cut
 * short.
 *
 * @param deltas only in a dry run
 */
record Effect(
    String commandId,
    boolean changed,
    long sequence,
    List<Links.Broken> broken,
    int brokenCount,
    List<ObjectNode> deltas,
    int deltaCount) {
  static Effect of(Call call, Outcome outcome) {

    return new Effect(
        outcome.getCommandId(),
        outcome.getChanged(),
        outcome.getSequence(),
        call.read(reading -> new Links(reading).broken(outcome.getBroken())),
        outcome.getBrokenCount(),
        outcome.getDeltas().stream().map(call.caller::censored).map(AvroJson::write).toList(),
        outcome.getDeltaCount());
  }
}

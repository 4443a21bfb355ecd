package dev.skillstream.write;

import dev.skillstream.screening.Disclosure;
import java.util.List;

/**
 * What to ask an author about, before their command is sent.
 *
 * @param refused whether the vault takes these only if the skill allows them
 */
public record Doubts(List<Disclosure> found, boolean refused) {
  public static final Doubts NONE = new Doubts(List.of(), false);

  public List<String> fingerprints() {
    return found.stream().map(one -> one.sighting().fingerprint()).distinct().toList();
  }
}

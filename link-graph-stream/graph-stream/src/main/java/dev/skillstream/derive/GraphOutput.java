package dev.skillstream.derive;

import dev.skillstream.graph.GraphChange;
import dev.skillstream.graph.GraphDetails;
import dev.skillstream.graph.GraphEntry;
import org.jspecify.annotations.Nullable;

/** Where the derived records go. */
public interface GraphOutput {
  /** A record of the graph topic. Null removes the entry. */
  void entry(String vaultId, String key, @Nullable GraphEntry entry, GraphDetails details);

  /** A record of the graph-changes topic. */
  void change(GraphChange change, GraphDetails details);
}

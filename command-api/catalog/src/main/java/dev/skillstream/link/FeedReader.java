package dev.skillstream.link;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Where a feed goes. Each cursor is the place to resume from. */
public interface FeedReader {
  /** The cursor is null while there is no place to resume from yet. */
  void started(@Nullable String cursor) throws IOException;

  /** The event is written as JSON. A null event only moves the cursor. */
  void event(@Nullable String cursor, @Nullable Object event) throws IOException;

  /** After a batch, and now and then while nothing happens. */
  void paused(boolean idle) throws IOException;
}

package dev.skillstream.caller;

import dev.skillstream.message.Failure;
import dev.skillstream.projection.CatchUp;
import java.util.OptionalInt;

/**
 * Keeps callers from tables that are behind. There a removed member would still read, a revoked
 * link would open, and a purged text would be served.
 */
public record TableGate(CatchUp catchUp) {
  /** Before a request's first look at the tables. */
  public void admit() {
    catchUp.verify();
    requireOpen();
  }

  /** Before its further looks. It asks the database nothing. */
  public void requireOpen() {
    OptionalInt percent = catchUp.percentIfBehind();
    if (percent.isPresent()) {
      throw new Failure(
          Failure.Kind.UNAVAILABLE,
          "The store's tables are catching up with its log, and have got through "
              + percent.getAsInt()
              + "% of it; try again shortly");
    }
  }
}

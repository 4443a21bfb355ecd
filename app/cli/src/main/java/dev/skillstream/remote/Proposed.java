package dev.skillstream.remote;

/**
 * Ends a command whose write was stored as a proposal. There is then no skill for it to go on with.
 */
public final class Proposed extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String id;

  Proposed(String id) {
    super(id, null, false, false);
    this.id = id;
  }

  public String id() {
    return id;
  }
}

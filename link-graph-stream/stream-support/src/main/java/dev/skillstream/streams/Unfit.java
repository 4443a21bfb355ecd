package dev.skillstream.streams;

/** The stream must not run, and trying again would not help. */
public final class Unfit extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unfit(String reason) {
    super(reason);
  }
}

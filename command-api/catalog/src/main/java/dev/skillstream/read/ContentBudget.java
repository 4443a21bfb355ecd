package dev.skillstream.read;

import dev.skillstream.message.Failure;
import dev.skillstream.wire.Limits;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the content that all requests together hold in memory, so that large skills make requests
 * wait instead of filling the heap. A request is served on one thread, and counts as the larger of
 * its body and what it has loaded and reserved.
 */
public final class ContentBudget {
  /** Requests up to this size are not counted, and never wait. */
  public static final int FREE = 256 * Limits.KIB;

  /** Room for the largest request body. */
  static final int TOTAL = 80 * Limits.MIB;

  /** What one answer may be made of: the largest skill, with the most metadata that it can have. */
  static final int ANSWER = 128 * Limits.MIB;

  private final Room room = new Room(TOTAL);
  private final Duration patience;

  @SuppressWarnings("ThreadLocalUsage") // There is one budget for each server.
  private final ThreadLocal<Share> shares = ThreadLocal.withInitial(Share::new);

  private static final class Share {
    int body;
    int loaded;
    int reserved;
    int built;
    final Room.Claim claim = new Room.Claim();

    int wanted() {
      return Math.min(TOTAL, loaded + reserved);
    }
  }

  /** Leaves a snapshot of the tables, in which no request may wait. */
  private static final class Shortage extends RuntimeException {
    private static final long serialVersionUID = 1;

    final int size;

    Shortage(int size) {
      super(null, null, false, false);
      this.size = size;
    }
  }

  /** A request that finds no room within {@code patience} is told to try again. */
  public ContentBudget(Duration patience) {
    this.patience = patience;
  }

  /** Waits for room for this request's body. */
  public void admitBody(int size) {
    Share share = shares.get();
    share.body = Math.max(share.body, size);
    await(share, size, patience);
  }

  /**
   * Runs a read that may {@link #count}. If room runs out, waits for it and runs the read again.
   */
  <T extends @Nullable Object> T loading(Supplier<T> read) {
    Share share = shares.get();
    int before = share.loaded;
    int reserved = share.reserved;
    long deadline = System.nanoTime() + patience.toNanos();
    for (boolean again = false; ; again = true) {
      try {
        T answer = read.get();
        shrink(share);
        return answer;
      } catch (Shortage shortage) {
        // A read that has not said all that it needs asks for twice as much each time.
        int needed = Math.min(TOTAL, Math.max(shortage.size, again ? 2 * share.claim.held() : 0));
        share.loaded = before;
        share.reserved = reserved;
        // Two that held on to a part meanwhile would wait for each other.
        room.shrink(share.claim, 0);
        await(share, Math.max(share.body, needed), Duration.ofNanos(deadline - System.nanoTime()));
      }
    }
  }

  /**
   * Runs a read whose content goes into a command, and so counts as a body and not as an answer.
   */
  public <T> T composing(Supplier<T> read) {
    Share share = shares.get();
    int before = share.loaded;
    T command = read.get();
    share.body = Math.max(share.body, share.wanted());
    share.loaded = before;
    return command;
  }

  /** The bytes that this thread's request has loaded so far. */
  public int loaded() {
    return shares.get().loaded;
  }

  /** Whether a page that can end here should. */
  public boolean isLarge() {
    return shares.get().wanted() > 16 * Limits.MIB;
  }

  /** Counts what a read has loaded. */
  void count(int size) {
    Share share = shares.get();
    requireRoom(share, size);
    share.loaded += size;
    reserve(0);
  }

  /** Within a read: holds room for what will be built from it afterwards, by an upper estimate. */
  public void reserve(long size) {
    Share share = shares.get();
    share.reserved = (int) Math.min(TOTAL, share.reserved + size);
    expect(0);
  }

  /**
   * Within a read: takes room for content that is about to be loaded, whose size the tables hold. A
   * read that has to wait then does so before it loads anything, and for no more than it needs.
   */
  public void expect(long size) {
    Share share = shares.get();
    int needed = (int) Math.min(TOTAL, share.wanted() + size);
    if (!grow(share, needed, Duration.ZERO)) {
      throw new Shortage(needed);
    }
  }

  /** Counts what is about to be built, beyond what was loaded for it. */
  public void build(long size) {
    Share share = shares.get();
    requireRoom(share, size);
    share.built += (int) size;
  }

  private static void requireRoom(Share share, long size) {
    long total = size + share.loaded + share.built;
    if (total > ANSWER) {
      throw new Failure(
          Failure.Kind.TOO_LARGE,
          Limits.exceeded("the answer", total, ANSWER, "or more bytes")
              + "; ask for less at a time");
    }
  }

  /** Ends this thread's request. */
  public void release() {
    Share share = shares.get();
    share.body = 0;
    share.loaded = 0;
    share.reserved = 0;
    share.built = 0;
    shrink(share);
  }

  private void await(Share share, int size, Duration wait) {
    if (!grow(share, size, wait)) {
      throw new Failure(
          Failure.Kind.OVERLOADED, "Too many large requests are being handled; try again shortly");
    }
  }

  private boolean grow(Share share, int size, Duration wait) {
    try {
      return size <= Math.max(FREE, share.claim.held()) || room.grow(share.claim, size, wait);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Failure(Failure.Kind.UNAVAILABLE, "The server is stopping");
    }
  }

  private void shrink(Share share) {
    int needed = Math.max(share.body, share.wanted());
    if (share.claim.held() > needed) {
      room.shrink(share.claim, needed);
    }
  }
}

package dev.skillstream.terminal;

import dev.skillstream.report.Steps;
import java.time.Duration;
import java.util.Iterator;
import java.util.Locale;
import java.util.function.LongSupplier;

/** Shows that long work is moving: on one line in a terminal, else a line every two seconds. */
public final class ProgressLine implements Steps {
  private final Terminal terminal;
  private final String label;
  private final long total;
  private final LongSupplier nanoTime;
  private long done;
  private long shown;

  ProgressLine(Terminal terminal, String label, long total, LongSupplier nanoTime) {
    this.terminal = terminal;
    this.label = label;
    this.total = total;
    this.nanoTime = nanoTime;
    shown = nanoTime.getAsLong();
  }

  @Override
  public synchronized void step() {
    reach(done + 1);
  }

  public synchronized void reach(long count) {
    done = count;
    if (nanoTime.getAsLong() - shown
        >= Duration.ofMillis(terminal.interactive() ? 100 : 2_000).toNanos()) {
      shown = nanoTime.getAsLong();
      String text =
          String.format(Locale.ROOT, "%s %,d", label, done)
              + (total > 0 ? String.format(Locale.ROOT, "/%,d", total) : "");
      terminal.err().print(terminal.interactive() ? "\r\u001b[K" + text : text + "\n");
    }
  }

  /** The same items, each a step. */
  public <T> Iterator<T> counting(Iterator<T> items) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return items.hasNext();
      }

      @Override
      public T next() {
        step();
        return items.next();
      }
    };
  }

  @Override
  public void close() {
    terminal.err().print(terminal.interactive() ? "\r\u001b[K" : "");
  }
}

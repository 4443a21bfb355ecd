package dev.skillstream.report;

/** Keeps what is reported as text, for work that nobody watches. */
public final class Notes implements Reporter {
  private final StringBuilder text = new StringBuilder();

  @Override
  public synchronized void note(String line) {
    text.append(Wording.harmless(line)).append('\n');
  }

  @Override
  public void remark(String label, String remark) {
    note(label + ": " + remark);
  }

  public synchronized String text() {
    return text.toString();
  }
}

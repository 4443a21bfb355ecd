package dev.skillstream.remote;

import dev.skillstream.message.Failure;
import dev.skillstream.report.Stop;
import dev.skillstream.stored.Refusals;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The server answered with a failure, or not at all. */
public final class Refused extends Stop {
  private static final long serialVersionUID = 1;

  /** The status when there was no answer at all. */
  public static final int UNREACHABLE = 0;

  private final int status;
  private final @Nullable String fix;

  Refused(int status, String message, List<Failure.Detail> problems) {
    super(message, problems.stream().map(Refusals::finding).toList(), 1);
    this.status = status;
    fix = problems.isEmpty() ? null : problems.get(0).fix();
  }

  @Override
  public boolean isPassing() {
    return Set.of(UNREACHABLE, 429, 502, 503, 504).contains(status);
  }

  @Override
  public boolean wouldHitEverySkill() {
    return Set.of(UNREACHABLE, 401, 403, 407, 502, 503).contains(status) || status / 100 == 3;
  }

  @Override
  public boolean isStale() {
    return status == 412;
  }

  /** The HTTP status, or {@link #UNREACHABLE}. */
  public int status() {
    return status;
  }

  /** What the server advises for the first problem. */
  public @Nullable String fix() {
    return fix;
  }
}

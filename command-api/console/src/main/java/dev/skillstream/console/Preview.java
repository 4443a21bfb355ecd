package dev.skillstream.console;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.diff.MarkedDiff;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a form would do, or why it cannot. It has neither until the page is told what to try. */
public record Preview<T>(@Nullable T plan, Refusal refusal) {
  static <T> Preview<T> none() {
    return new Preview<>(null, Refusal.NONE);
  }

  MarkedDiff diff(Visit visit, Function<T, @Nullable String> unified) {
    return visit.diff(plan == null ? "" : requireNonNullElse(unified.apply(plan), ""));
  }
}

package dev.skillstream.http;

import dev.skillstream.message.Failure;

/** The HTTP status of each kind of failure. */
public final class Statuses {
  private Statuses() {}

  public static int of(Failure failure) {
    return switch (failure.kind()) {
      case INVALID -> 400;
      case UNAUTHORIZED -> 401;
      case FORBIDDEN -> 403;
      case NOT_FOUND -> 404;
      case METHOD_NOT_ALLOWED -> 405;
      case CONFLICT -> 409;
      case PURGED -> 410;
      case STALE_VERSION -> 412;
      case TOO_LARGE -> 413;
      case UNSUPPORTED_MEDIA_TYPE -> 415;
      case KEY_REUSED -> 422;
      case OVERLOADED -> 429;
      case INTERNAL -> 500;
      case UNAVAILABLE, OUTCOME_UNKNOWN -> 503;
    };
  }

  public static boolean isWorthRetrying(Failure failure) {
    return of(failure) == 429 || of(failure) == 503;
  }
}

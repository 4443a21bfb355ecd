package dev.skillstream.account;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skillstream.api.Caller;
import dev.skillstream.api.Intent;
import dev.skillstream.api.Secrets;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Logins that a CLI has started and a signed-in browser decides (RFC 8628). They live in this
 * process's memory, so all the requests of one login must reach the same API process.
 */
public final class DeviceLogins {
  public static final Duration PATIENCE = Duration.ofMinutes(30);
  public static final Duration INTERVAL = Duration.ofSeconds(5);
  public static final Duration TOKEN_LIFE = Duration.ofDays(7);
  // No vowels, and nothing that reads as a digit.
  private static final String ALPHABET = "BCDFGHJKLMNPQRSTVWXZ";
  private static final int CODE_LENGTH = 8;

  private final Accounts accounts;
  private final InstantSource clock;
  private final SecureRandom random = new SecureRandom();
  private final Map<String, Login> logins =
      Caffeine.newBuilder().maximumSize(10_000).<String, Login>build().asMap();

  /** The secret that the CLI polls with, and the code that its user confirms. */
  public record Codes(String deviceCode, String userCode) {}

  /** The answer to a poll: a token, or the protocol's word for why there is none. */
  public record Answer(@Nullable String token, String error) {}

  private static final class Login {
    final String userCode;
    final String clientId;
    final Instant expiry;
    Instant polled = Instant.EPOCH;
    boolean decided;
    @Nullable Caller approver;

    Login(String userCode, String clientId, Instant expiry) {
      this.userCode = userCode;
      this.clientId = clientId;
      this.expiry = expiry;
    }
  }

  public DeviceLogins(Accounts accounts, InstantSource clock) {
    this.accounts = accounts;
    this.clock = clock;
  }

  public Codes start(String clientId) {
    StringBuilder userCode = new StringBuilder();
    random
        .ints(CODE_LENGTH, 0, ALPHABET.length())
        .forEach(index -> userCode.append(ALPHABET.charAt(index)));
    Codes codes = new Codes(Secrets.random(30), userCode.toString());
    logins.put(
        codes.deviceCode, new Login(codes.userCode, clientId, clock.instant().plus(PATIENCE)));
    return codes;
  }

  public synchronized boolean isPending(String userCode) {
    return pending(userCode) != null;
  }

  /** False if no login is waiting under this code. */
  public synchronized boolean decide(String userCode, Caller caller, boolean approved) {
    Login login = pending(userCode);
    if (login != null) {
      login.decided = true;
      login.approver = approved ? caller : null;
    }
    return login != null;
  }

  public Answer poll(String deviceCode, String clientId) {
    Instant now = clock.instant();
    Caller approver;
    synchronized (this) {
      Login login = logins.get(deviceCode);
      if (login == null || !login.clientId.equals(clientId)) {
        return new Answer(null, "invalid_grant");
      } else if (now.isAfter(login.expiry)) {
        return new Answer(null, "expired_token");
      } else if (!login.decided) {
        // A second's grace, for a client whose timer runs a little early.
        boolean early = now.isBefore(login.polled.plus(INTERVAL).minusSeconds(1));
        login.polled = now;
        return new Answer(null, early ? "slow_down" : "authorization_pending");
      }
      logins.remove(deviceCode);
      approver = login.approver;
    }
    return approver == null
        ? new Answer(null, "access_denied")
        : new Answer(
            accounts.issueToken(Intent.of(approver), null, clientId, now.plus(TOKEN_LIFE)).token(),
            "");
  }

  private @Nullable Login pending(String userCode) {
    String wanted = userCode.replaceAll("[-\\s]", "").toUpperCase(Locale.ROOT);
    return logins.values().stream()
        .filter(
            login ->
                login.userCode.equals(wanted)
                    && !login.decided
                    && clock.instant().isBefore(login.expiry))
        .findAny()
        .orElse(null);
  }
}

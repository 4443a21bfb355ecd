package dev.skillstream.account;

import static java.util.Objects.requireNonNull;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.caller.Secrets;
import dev.skillstream.message.IssuedToken;
import dev.skillstream.tables.Database;
import dev.skillstream.write.Intent;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Logins that a CLI has started and a signed-in browser decides (RFC 8628). They wait in a table
 * that all API processes share, and only the token that one ends in enters the log.
 */
public final class DeviceLogins {
  public static final Duration PATIENCE = Duration.ofMinutes(30);
  public static final Duration INTERVAL = Duration.ofSeconds(5);
  public static final Duration TOKEN_LIFE = Duration.ofDays(7);
  // No vowels, and nothing that reads as a digit.
  private static final String ALPHABET = "BCDFGHJKLMNPQRSTVWXZ";
  private static final int CODE_LENGTH = 8;

  private static final int MAX_WAITING = 10_000;
  private static final String PENDING = "user_code = ? AND status = 'pending' AND expires_at > ?";

  private final Database database;
  private final Issuer issuer;
  private final InstantSource clock;
  private final SecureRandom random = new SecureRandom();

  /** Issues a token with the one that approved the login; null if that one has ended. */
  interface Issuer {
    @Nullable IssuedToken issue(String approverHash, String label, Instant expiry);
  }

  /** The secret that the CLI polls with, and the code that its user confirms. */
  public record Codes(String deviceCode, String userCode) {}

  /** The answer to a poll: a token, or the protocol's word for why there is none. */
  public record Answer(@Nullable String token, String error, Duration life) {
    static Answer none(String error) {
      return new Answer(null, error, Duration.ZERO);
    }
  }

  private record Login(
      String expiresAt, String polledAt, String status, @Nullable String tokenHash) {}

  public DeviceLogins(Callers callers, Database database, Accounts accounts) {
    this(
        database,
        (hash, label, expiry) -> {
          Caller approver = callers.ofHash(hash);
          return approver == null
              ? null
              : accounts.issueToken(Intent.of(approver), null, label, expiry, false);
        },
        InstantSource.system());
  }

  DeviceLogins(Database database, Issuer issuer, InstantSource clock) {
    this.database = database;
    this.issuer = issuer;
    this.clock = clock;
  }

  public Codes start(String clientId) {
    StringBuilder userCode = new StringBuilder();
    random
        .ints(CODE_LENGTH, 0, ALPHABET.length())
        .forEach(index -> userCode.append(ALPHABET.charAt(index)));
    Codes codes = new Codes(Secrets.random(30), userCode.toString());
    database.write(
        sql -> {
          sql.update(
              "DELETE FROM device_login WHERE expires_at < ?", clock.instant().minus(PATIENCE));
          if (sql.number("SELECT COUNT(*) FROM device_login") >= MAX_WAITING) {
            sql.update(
                "DELETE FROM device_login WHERE expires_at = (SELECT MIN(expires_at) FROM"
                    + " device_login)");
          }
          return sql.update(
              "INSERT INTO device_login (device_hash, user_code, client_id, expires_at, polled_at,"
                  + " status, user_id) VALUES (?, ?, ?, ?, ?, 'pending', NULL)",
              Secrets.hash(codes.deviceCode),
              codes.userCode,
              clientId,
              clock.instant().plus(PATIENCE),
              Instant.EPOCH);
        });
    return codes;
  }

  public boolean isPending(String userCode) {
    return database.read(
            sql ->
                sql.number(
                    "SELECT COUNT(*) FROM device_login WHERE " + PENDING,
                    plain(userCode),
                    clock.instant()))
        > 0;
  }

  /** False if no login is waiting under this code. */
  public boolean decide(String userCode, Caller caller, boolean approved) {
    caller.requireWriter();
    return database.write(
            sql ->
                sql.update(
                    "UPDATE device_login SET status = 'decided', user_id = ?, token_hash = ? WHERE "
                        + PENDING,
                    approved ? caller.id() : null,
                    approved ? caller.tokenHash() : null,
                    plain(userCode),
                    clock.instant()))
        > 0;
  }

  public Answer poll(String deviceCode, String clientId) {
    Instant now = clock.instant();
    String hash = Secrets.hash(deviceCode);
    Login login =
        database.<@Nullable Login>read(
            sql ->
                sql.first(
                    Login.class,
                    "SELECT expires_at, polled_at, status, token_hash FROM device_login WHERE"
                        + " device_hash = ? AND client_id = ?",
                    hash,
                    clientId));
    if (login != null && now.isAfter(Instant.parse(login.expiresAt))) {
      return Answer.none("expired_token");
    } else if (login != null && login.status.equals("pending")) {
      database.write(
          sql ->
              sql.update("UPDATE device_login SET polled_at = ? WHERE device_hash = ?", now, hash));
      // A second's grace, for a client whose timer runs a little early.
      return Answer.none(
          now.isBefore(Instant.parse(login.polledAt).plus(INTERVAL).minusSeconds(1))
              ? "slow_down"
              : "authorization_pending");
    } else if (login == null
        || database.write(sql -> sql.update("DELETE FROM device_login WHERE device_hash = ?", hash))
            == 0) {
      return Answer.none("invalid_grant");
    }
    IssuedToken issued =
        login.tokenHash == null
            ? null
            : issuer.issue(login.tokenHash, clientId, now.plus(TOKEN_LIFE));
    return issued == null
        ? Answer.none("access_denied")
        : new Answer(
            issued.token(),
            "",
            Duration.between(
                now.truncatedTo(ChronoUnit.MILLIS),
                Instant.parse(requireNonNull(issued.expiresAt()))));
  }

  private static String plain(String userCode) {
    return userCode.replaceAll("[-\\s]", "").toUpperCase(Locale.ROOT);
  }
}

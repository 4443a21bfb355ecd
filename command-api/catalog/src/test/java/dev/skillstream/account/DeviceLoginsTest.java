package dev.skillstream.account;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.caller.Caller;
import dev.skillstream.message.IssuedToken;
import dev.skillstream.message.User;
import dev.skillstream.tables.Database;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeviceLoginsTest {
  private Instant now = Instant.parse("2026-03-10T00:00:00Z");
  private static final Caller ME =
      new Caller(new User("me", "", "", false, "", "", false), "me", Map.of(), false);
  private Database database;
  private DeviceLogins logins;
  private DeviceLogins.Codes codes;

  @BeforeEach
  void startOneInAnotherProcess(@TempDir Path folder) {
    database = Database.sqlite(folder.resolve("tables.db"));
    logins =
        new DeviceLogins(
            database,
            (user, label, expiry) -> new IssuedToken("", "token of " + user, expiry.toString()),
            () -> now);
    codes = new DeviceLogins(database, null, () -> now).start("cli");
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void anApprovedLoginGivesOneToken() {
    assertThat(logins.decide(codes.userCode(), ME, true)).isTrue();
    assertThat(logins.poll(codes.deviceCode(), "cli").token()).isEqualTo("token of me");
    assertThat(poll(5)).isEqualTo("invalid_grant");
  }

  @Test
  void aClientThatPollsTooOftenIsSlowedDown() {
    assertThat(List.of(poll(0), poll(1), poll(5)))
        .containsExactly("authorization_pending", "slow_down", "authorization_pending");
  }

  @Test
  void aDeniedLoginIsToldOnce() {
    assertThat(logins.decide(codes.userCode().toLowerCase(Locale.ROOT), ME, false)).isTrue();
    assertThat(List.of(poll(0), poll(5))).containsExactly("access_denied", "invalid_grant");
  }

  @Test
  void aCodeExpires() {
    assertThat(poll(1_801)).isEqualTo("expired_token");
    assertThat(logins.decide(codes.userCode(), ME, true)).isFalse();
  }

  private String poll(int secondsLater) {
    now = now.plusSeconds(secondsLater);
    return logins.poll(codes.deviceCode(), "cli").error();
  }
}

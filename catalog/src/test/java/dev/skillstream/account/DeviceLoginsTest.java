package dev.skillstream.account;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class DeviceLoginsTest {
  private Instant now = Instant.parse("2026-03-10T00:00:00Z");
  private final DeviceLogins logins = new DeviceLogins(null, () -> now);
  private final DeviceLogins.Codes codes = logins.start("cli");

  @Test
  void aClientThatPollsTooOftenIsSlowedDown() {
    assertThat(List.of(poll(0), poll(1), poll(5)))
        .containsExactly("authorization_pending", "slow_down", "authorization_pending");
  }

  @Test
  void aDeniedLoginIsToldOnce() {
    assertThat(logins.decide(codes.userCode().toLowerCase(Locale.ROOT), null, false)).isTrue();
    assertThat(List.of(poll(0), poll(5))).containsExactly("access_denied", "invalid_grant");
  }

  @Test
  void aCodeExpires() {
    assertThat(poll(1_801)).isEqualTo("expired_token");
    assertThat(logins.decide(codes.userCode(), null, true)).isFalse();
  }

  private String poll(int secondsLater) {
    now = now.plusSeconds(secondsLater);
    return logins.poll(codes.deviceCode(), "cli").error();
  }
}

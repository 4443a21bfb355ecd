package dev.skillstream.message;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;

/** What the routes for the device login take and give. */
public final class LoginMessages {
  public static final String OUR_CLIENT = "skillstream-cli";
  public static final String GRANT = "urn:ietf:params:oauth:grant-type:device_code";

  private LoginMessages() {}

  /** This and the next three are RFC 8628's messages. */
  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  public record Start(String clientId) {}

  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  public record Started(
      String deviceCode,
      String userCode,
      String verificationUri,
      String verificationUriComplete,
      long expiresIn,
      long interval) {}

  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  public record Poll(String grantType, String deviceCode, String clientId) {}

  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  public record Granted(String accessToken, String tokenType, long expiresIn, String scope) {}
}

package dev.skillstream.signin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** How each provider's own documents say that it answers, where they differ. */
enum ProviderProfile {
  /** Its ID token is thin: the rest is in UserInfo, and groups come only for their scope. */
  OKTA("https://example.okta.com", "groups", "groups=staff"),
  /** It has no email_verified, but the optional claim xms_edov. Its groups are object ids. */
  ENTRA_ID(
      "https://login.microsoftonline.com/0a1b2c3d-0000-4000-8000-000000000000/v2.0",
      null,
      "groups=" + UUID.nameUUIDFromBytes("staff".getBytes(UTF_8))),
  /** It has no groups. Only hd shows that an account belongs to a company. */
  GOOGLE("https://accounts.google.com", null, "hd=example.com"),
  /** With a group membership mapper, which gives full paths by default. */
  KEYCLOAK("https://id.example.com/realms/company", null, "groups=/staff"),
  /** Its issuer ends in a slash, and it calls every address unverified. */
  AUTHENTIK("https://id.example.com/application/o/skillstream/", null, "groups=staff"),
  /** Its ID token has only groups_direct. */
  GITLAB("https://gitlab.com", null, "groups=staff"),
  /** Groups come only for their scope. */
  DEX("https://id.example.com/dex", "groups", "groups=staff"),
  /** Its issuer ends in a slash, and groups are a claim that an action adds under a namespace. */
  AUTH0("https://example.eu.auth0.com/", null, "https://example.com/groups=staff");

  final String issuer;
  final String groupScope;
  final String staffClaim;

  ProviderProfile(String issuer, String groupScope, String staffClaim) {
    this.issuer = issuer;
    this.groupScope = groupScope;
    this.staffClaim = staffClaim;
  }

  Map<String, Object> claims(boolean userInfo, String email, String group, List<String> scopes) {
    Map<String, Object> claims = new HashMap<>(Map.of("email", email));
    List<String> groups = List.of(group);
    claims.putAll(
        switch (this) {
          case OKTA ->
              !userInfo
                  ? Map.of()
                  : scopes.contains("groups")
                      ? Map.of("email_verified", true, "groups", groups)
                      : Map.of("email_verified", true);
          case ENTRA_ID ->
              userInfo
                  ? Map.of()
                  : Map.of(
                      "xms_edov",
                      true,
                      "groups",
                      List.of(UUID.nameUUIDFromBytes(group.getBytes(UTF_8)).toString()));
          case GOOGLE ->
              group.equals("staff")
                  ? Map.of("email_verified", true, "hd", "example.com")
                  : Map.of("email_verified", true);
          case KEYCLOAK -> Map.of("email_verified", true, "groups", List.of("/" + group));
          case AUTHENTIK -> Map.of("email_verified", false, "groups", groups);
          case GITLAB ->
              Map.of("email_verified", true, userInfo ? "groups" : "groups_direct", groups);
          case DEX ->
              scopes.contains("groups")
                  ? Map.of("email_verified", true, "groups", groups)
                  : Map.of("email_verified", true);
          case AUTH0 -> Map.of("email_verified", true, "https://example.com/groups", groups);
        });
    return claims;
  }
}

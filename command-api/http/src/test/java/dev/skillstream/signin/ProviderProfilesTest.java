package dev.skillstream.signin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.skillstream.account.Admittance;
import dev.skillstream.json.Json;
import dev.skillstream.message.Failure;
import java.net.URI;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The code flow and the gates, against a mock that answers under each provider's own issuer.
 * Nothing goes over a network.
 */
class ProviderProfilesTest {
  private static RSAKey key;

  private String email = "member@example.com";
  private String group = "staff";
  private Map<String, List<String>> asked = Map.of();
  private boolean keysAreDown;
  private boolean admitted;

  @BeforeAll
  static void makeKey() throws JOSEException {
    key = new RSAKeyGenerator(2_048).keyID("k").generate();
  }

  private Provider provider(ProviderProfile profile, Admittance gate, String audience) {
    // Operators type the issuer without its final slash.
    return new Provider(
        new Provider.Options(
            profile.issuer.replaceFirst("/$", ""),
            "client",
            "secret",
            "https://skills.example.com",
            Stream.ofNullable(profile.groupScope).toList(),
            audience,
            List.of()),
        person -> {
          assertThat(person.issuer()).isEqualTo(profile.issuer);
          admitted = gate.admits(person);
          return null;
        },
        request -> answer(profile, request.getURI().getPath()));
  }

  private HTTPResponse answer(ProviderProfile profile, String path) {
    String base = profile.issuer.replaceFirst("/$", "");
    List<String> scopes = List.of(asked.getOrDefault("scope", List.of("")).get(0).split(" "));
    Map<String, Object> claims = profile.claims(path.endsWith("/userinfo"), email, group, scopes);
    claims.put("sub", "7");
    Object body =
        switch (path.substring(path.lastIndexOf('/'))) {
          case "/openid-configuration" ->
              Map.of(
                  "issuer",
                  profile.issuer,
                  "authorization_endpoint",
                  base + "/authorize",
                  "token_endpoint",
                  base + "/token",
                  "userinfo_endpoint",
                  base + "/userinfo",
                  "jwks_uri",
                  base + "/keys",
                  "subject_types_supported",
                  List.of("public"));
          case "/keys" -> new JWKSet(key).toJSONObject();
          case "/token" ->
              Map.of(
                  "token_type",
                  "Bearer",
                  "access_token",
                  "opaque",
                  "id_token",
                  signed(profile, "client", claims));
          default -> claims;
        };
    HTTPResponse response = new HTTPResponse(keysAreDown && path.endsWith("/keys") ? 503 : 200);
    response.setHeader("Content-Type", "application/json");
    response.setBody(Json.MAPPER.valueToTree(body).toString());
    return response;
  }

  private String signed(ProviderProfile profile, String audience, Map<String, Object> claims) {
    JWTClaimsSet.Builder all =
        new JWTClaimsSet.Builder()
            .issuer(profile.issuer)
            .audience(audience)
            .issueTime(Date.from(Instant.now()))
            .expirationTime(Date.from(Instant.now().plusSeconds(60)))
            .claim("nonce", asked.getOrDefault("nonce", List.of("")).get(0));
    claims.forEach(all::claim);
    SignedJWT token =
        new SignedJWT(new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("k").build(), all.build());
    assertThatCode(() -> token.sign(new RSASSASigner(key))).doesNotThrowAnyException();
    return token.serialize();
  }

  private boolean signsIn(Provider provider, String address, String itsGroup) {
    email = address;
    group = itsGroup;
    asked = URLUtils.parseParameters(URI.create(provider.signInUrl("secret")).getRawQuery());
    try {
      provider.finishSignIn(
          "secret",
          name -> Map.of("state", asked.get("state").get(0), "code", "c").getOrDefault(name, ""));
      return admitted;
    } catch (Failure refusal) {
      assertThat(refusal.kind()).as(refusal.getMessage()).isEqualTo(Failure.Kind.FORBIDDEN);
      return false;
    }
  }

  @ParameterizedTest
  @EnumSource(ProviderProfile.class)
  void aMemberSignsInAndAnOutsiderDoesNotByDomainOrByGroup(ProviderProfile profile) {
    boolean trust = profile == ProviderProfile.AUTHENTIK;
    Provider byDomain =
        provider(profile, new Admittance(Set.of("example.com"), Map.of(), trust), null);
    assertThat(signsIn(byDomain, "member@example.com", "staff")).isTrue();
    assertThat(signsIn(byDomain, "outsider@example.org", "guests")).isFalse();
    String[] claim = profile.staffClaim.split("=");
    Provider byGroup =
        provider(profile, new Admittance(Set.of(), Map.of(claim[0], claim[1]), trust), null);
    assertThat(signsIn(byGroup, "member@example.com", "staff")).isTrue();
    assertThat(signsIn(byGroup, "outsider@example.com", "guests")).isFalse();
  }

  @Test
  void aPrivateGoogleAccountOnAWorkAddressAndAnUntrustedAddressProveNothing() {
    Admittance trusting = new Admittance(Set.of("example.com"), Map.of(), true);
    assertThatThrownBy(
            () ->
                trusting.addressOf(
                    new Admittance.Person(
                        ProviderProfile.GOOGLE.issuer,
                        "7",
                        Map.of("email", "former@example.com", "email_verified", true))))
        .hasMessageContaining("private Google account");
    assertThat(
            signsIn(
                provider(
                    ProviderProfile.AUTHENTIK,
                    new Admittance(Set.of("example.com"), Map.of(), false),
                    null),
                "member@example.com",
                "staff"))
        .isFalse();
  }

  @Test
  void theProvidersOwnErrorIsShownOnlyToWhoeverBeganTheSignIn() {
    Provider provider =
        provider(ProviderProfile.OKTA, new Admittance(Set.of(), Map.of(), false), null);
    String state =
        URLUtils.parseParameters(URI.create(provider.signInUrl("secret")).getRawQuery())
            .get("state")
            .get(0);
    UnaryOperator<String> answer =
        name -> Map.of("state", state, "error", "access_denied").getOrDefault(name, "");
    assertThatThrownBy(() -> provider.finishSignIn("secret", answer))
        .hasMessageContaining("access_denied");
    assertThatThrownBy(() -> provider.finishSignIn("another", answer))
        .hasMessageNotContaining("access_denied");
  }

  @Test
  void anAccessTokenMayHaveAnotherAudienceAndAnOutageOfTheKeysIsNoBadToken() {
    ProviderProfile profile = ProviderProfile.ENTRA_ID;
    Admittance gate = new Admittance(Set.of("example.com"), Map.of(), false);
    String token =
        signed(profile, "api-client-id", Map.of("sub", "7", "email", email, "xms_edov", true));
    provider(profile, gate, null).callerOfAccessToken(token);
    assertThat(admitted).isFalse();
    provider(profile, gate, "api-client-id").callerOfAccessToken(token);
    assertThat(admitted).isTrue();
    keysAreDown = true;
    assertThatThrownBy(() -> provider(profile, gate, "api-client-id").callerOfAccessToken(token))
        .isInstanceOfSatisfying(
            Failure.class,
            failure -> assertThat(failure.kind()).isEqualTo(Failure.Kind.UNAVAILABLE));
  }
}

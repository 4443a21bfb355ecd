package dev.skillstream.signin;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.GeneralException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.UserInfoRequest;
import com.nimbusds.openid.connect.sdk.UserInfoResponse;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import dev.skillstream.account.Identities;
import dev.skillstream.api.Caller;
import dev.skillstream.api.Secrets;
import dev.skillstream.message.Failure;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An OpenID Connect provider: the code flow with PKCE, and its access tokens for MCP. It is first
 * asked when someone signs in, so its outage stops no start and no token of ours.
 */
public final class Provider {
  public static final String CALLBACK = "/oidc/callback";

  private static final Logger LOG = LoggerFactory.getLogger(Provider.class);
  private static final int TIMEOUT = 5_000;

  private final Options options;
  private final Identities identities;
  private volatile @Nullable Discovered discovered;

  /** {@code publicUrl} is where people reach this server, without a final slash. */
  public record Options(String issuer, String clientId, String clientSecret, String publicUrl) {}

  private record Discovered(
      OIDCProviderMetadata metadata, JWSVerificationKeySelector<SecurityContext> keys) {}

  public Provider(Options options, Identities identities) {
    this.options = options;
    this.identities = identities;
  }

  public String issuer() {
    return options.issuer;
  }

  public String publicUrl() {
    return options.publicUrl;
  }

  /** The audience that an access token must have. A request's Host header has no say in it. */
  public String resource() {
    return options.publicUrl + "/mcp";
  }

  /** State, nonce and verifier all follow from a secret that only the browser keeps. */
  public String signInUrl(String secret) {
    return new AuthenticationRequest.Builder(
            ResponseType.CODE,
            new Scope("openid", "email", "profile"),
            new ClientID(options.clientId),
            URI.create(options.publicUrl + CALLBACK))
        .endpointURI(discover().metadata.getAuthorizationEndpointURI())
        .state(new State(derive("state", secret)))
        .nonce(new Nonce(derive("nonce", secret)))
        .codeChallenge(new CodeVerifier(derive("verifier", secret)), CodeChallengeMethod.S256)
        .build()
        .toURI()
        .toString();
  }

  public Caller finishSignIn(String secret, String state, String code) {
    if (secret.isEmpty() || code.isBlank() || !derive("state", secret).equals(state)) {
      throw new Failure(
          Failure.Kind.UNAUTHORIZED,
          "This sign-in was cancelled, has expired, or was begun in another browser; sign in"
              + " again");
    }
    Discovered provider = discover();
    try {
      OIDCTokens tokens = redeem(provider.metadata, code, secret);
      IDTokenClaimsSet person =
          new IDTokenValidator(
                  new Issuer(options.issuer), new ClientID(options.clientId), provider.keys, null)
              .validate(tokens.getIDToken(), new Nonce(derive("nonce", secret)));
      Map<String, Object> claims = new HashMap<>(person.toJWTClaimsSet().getClaims());
      if (!claims.containsKey("email") && provider.metadata.getUserInfoEndpointURI() != null) {
        UserInfoResponse more =
            UserInfoResponse.parse(
                send(
                    new UserInfoRequest(
                            provider.metadata.getUserInfoEndpointURI(), tokens.getAccessToken())
                        .toHTTPRequest()));
        if (more.indicatesSuccess()
            && more.toSuccessResponse().getUserInfo() != null
            && more.toSuccessResponse().getUserInfo().getSubject().equals(person.getSubject())) {
          more.toSuccessResponse().getUserInfo().toJSONObject().forEach(claims::putIfAbsent);
        }
      }
      return identities.signIn(options.issuer, person.getSubject().getValue(), claims);
    } catch (GeneralException | BadJOSEException | JOSEException e) {
      LOG.warn("A sign-in was refused: {}", e.getMessage());
      throw new Failure(
          Failure.Kind.UNAUTHORIZED,
          "The provider's answer was not valid; the server's log has the cause");
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  /** Null unless its issuer, audience, signature and expiry are all right. */
  public @Nullable Caller callerOfAccessToken(String token) {
    if (token.split("\\.", -1).length != 3) {
      return null;
    }
    DefaultJWTProcessor<SecurityContext> checker = new DefaultJWTProcessor<>();
    checker.setJWSTypeVerifier(
        new DefaultJOSEObjectTypeVerifier<>(
            JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), null));
    checker.setJWSKeySelector(discover().keys);
    DefaultJWTClaimsVerifier<SecurityContext> rules =
        new DefaultJWTClaimsVerifier<>(
            resource(),
            new JWTClaimsSet.Builder().issuer(options.issuer).build(),
            new HashSet<>(Set.of("sub", "exp")));
    rules.setMaxClockSkew(5);
    checker.setJWTClaimsSetVerifier(rules);
    try {
      JWTClaimsSet claims = checker.process(token, null);
      return identities.signIn(options.issuer, claims.getSubject(), claims.getClaims());
    } catch (java.text.ParseException | BadJOSEException | JOSEException e) {
      LOG.debug("An access token was refused: {}", e.getMessage());
      return null;
    }
  }

  private OIDCTokens redeem(OIDCProviderMetadata metadata, String code, String secret)
      throws IOException, GeneralException {
    List<ClientAuthenticationMethod> methods = metadata.getTokenEndpointAuthMethods();
    ClientID client = new ClientID(options.clientId);
    boolean inBody =
        methods != null
            && !methods.contains(ClientAuthenticationMethod.CLIENT_SECRET_BASIC)
            && methods.contains(ClientAuthenticationMethod.CLIENT_SECRET_POST);
    TokenResponse answer =
        OIDCTokenResponseParser.parse(
            send(
                new TokenRequest.Builder(
                        metadata.getTokenEndpointURI(),
                        inBody
                            ? new ClientSecretPost(client, new Secret(options.clientSecret))
                            : new ClientSecretBasic(client, new Secret(options.clientSecret)),
                        new AuthorizationCodeGrant(
                            new AuthorizationCode(code),
                            URI.create(options.publicUrl + CALLBACK),
                            new CodeVerifier(derive("verifier", secret))))
                    .build()
                    .toHTTPRequest()));
    if (!(answer instanceof OIDCTokenResponse granted)
        || granted.getOIDCTokens().getIDToken() == null) {
      throw new GeneralException(
          answer.indicatesSuccess()
              ? "there is no ID token"
              : "the code was not taken: " + answer.toErrorResponse().getErrorObject().getCode());
    }
    return granted.getOIDCTokens();
  }

  private Discovered discover() {
    Discovered known = discovered;
    try {
      if (known == null) {
        OIDCProviderMetadata metadata =
            OIDCProviderMetadata.resolve(new Issuer(options.issuer), TIMEOUT, TIMEOUT);
        JWKSource<SecurityContext> keys =
            JWKSourceBuilder.<SecurityContext>create(
                    metadata.getJWKSetURI().toURL(),
                    new DefaultResourceRetriever(TIMEOUT, TIMEOUT, Limits.MIB))
                .refreshAheadCache(false)
                .build();
        known =
            new Discovered(
                metadata, new JWSVerificationKeySelector<>(JWSAlgorithm.Family.SIGNATURE, keys));
        discovered = known;
      }
      return known;
    } catch (IOException | GeneralException e) {
      throw unreachable(e);
    }
  }

  private Failure unreachable(Exception e) {
    LOG.warn("The provider at {} cannot be used: {}", options.issuer, e.toString());
    return new Failure(
        Failure.Kind.UNAVAILABLE,
        "The sign-in provider is not answering as it should; the server's log has the cause");
  }

  private static HTTPResponse send(HTTPRequest request) throws IOException {
    request.setConnectTimeout(TIMEOUT);
    request.setReadTimeout(TIMEOUT);
    return request.send();
  }

  private static String derive(String what, String secret) {
    return Secrets.hash(what + " " + secret);
  }
}

package dev.skillstream.signin;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.Resource;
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
import com.nimbusds.oauth2.sdk.http.HTTPRequestSender;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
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
import com.nimbusds.openid.connect.sdk.claims.UserInfo;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import dev.skillstream.account.Admittance;
import dev.skillstream.account.Identities;
import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Secrets;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Invitation;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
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
  private final Function<Admittance.Person, Caller> users;
  private final Predicate<Invitation> welcome;
  private final HTTPRequestSender sender;
  private final AtomicLong lastWarning = new AtomicLong();
  private volatile @Nullable Discovered discovered;

  /**
   * The settings of sign-in through a provider.
   *
   * @param publicUrl where people reach this server, without a final slash
   * @param scopes what a sign-in asks for beside openid, email and profile
   * @param audience what an access token must be for, if not the address of /mcp
   * @param mcpScopes what MCP hosts are told to ask for; empty for the usual ones
   */
  public record Options(
      String issuer,
      String clientId,
      String clientSecret,
      String publicUrl,
      List<String> scopes,
      @Nullable String audience,
      List<String> mcpScopes) {}

  private record Discovered(
      OIDCProviderMetadata metadata, JWSVerificationKeySelector<SecurityContext> keys) {
    String issuer() {
      return metadata.getIssuer().getValue();
    }
  }

  public Provider(Options options, Function<Admittance.Person, Caller> users) {
    this(options, users, request -> ((HTTPRequest) request).send());
  }

  public Provider(Options options, Identities identities) {
    this(
        options,
        identities::signIn,
        identities::welcomes,
        request -> ((HTTPRequest) request).send());
  }

  /** With another way to reach the provider than the network. */
  public Provider(
      Options options, Function<Admittance.Person, Caller> users, HTTPRequestSender sender) {
    this(options, users, invitation -> true, sender);
  }

  private Provider(
      Options options,
      Function<Admittance.Person, Caller> users,
      Predicate<Invitation> welcome,
      HTTPRequestSender sender) {
    this.options = options;
    this.welcome = welcome;
    this.users = users;
    this.sender = sender;
  }

  /** As the provider spells it, if it can be asked. */
  public String issuer() {
    try {
      return discover().issuer();
    } catch (Failure unreachable) {
      return options.issuer;
    }
  }

  public List<String> mcpScopes() {
    return options.mcpScopes;
  }

  /** Whether an invitation is sure to let in someone who has no account yet. */
  public boolean welcomes(Invitation invitation) {
    return welcome.test(invitation);
  }

  public String publicUrl() {
    return options.publicUrl;
  }

  /**
   * The address of /mcp, which is the usual audience of an access token. A request's Host header
   * has no say in it.
   */
  public String resource() {
    return options.publicUrl + "/mcp";
  }

  /** State, nonce and verifier all follow from a secret that only the browser keeps. */
  public String signInUrl(String secret) {
    return new AuthenticationRequest.Builder(
            ResponseType.CODE,
            Scope.parse("openid email profile " + String.join(" ", options.scopes)),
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

  /**
   * Redeems the code that the browser came back with, and returns who has signed in.
   *
   * @param answer gives the parameters that the provider sent the browser back with; empty for a
   *     missing one
   */
  public Caller finishSignIn(String secret, UnaryOperator<String> answer) {
    String state = answer.apply("state");
    String code = answer.apply("code");
    // Without the state, anyone could put words on our page and into our log.
    if (!secret.isEmpty()
        && derive("state", secret).equals(state)
        && !answer.apply("error").isEmpty()) {
      String error = oneLine(answer.apply("error"));
      LOG.warn(
          "The provider refused a sign-in with {}: {}",
          error,
          oneLine(answer.apply("error_description")));
      throw new Failure(
          Failure.Kind.UNAUTHORIZED,
          "The provider refused the sign-in ("
              + error
              + "); try again, or ask an administrator to give you access to this application"
              + " there");
    }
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
                  provider.metadata.getIssuer(),
                  new ClientID(options.clientId),
                  provider.keys,
                  null)
              .validate(tokens.getIDToken(), new Nonce(derive("nonce", secret)));
      Map<String, Object> claims = new HashMap<>(person.toJWTClaimsSet().getClaims());
      addUserInfo(provider.metadata, tokens, claims);
      return users.apply(
          new Admittance.Person(provider.issuer(), person.getSubject().getValue(), claims));
    } catch (IOException | KeySourceException e) {
      throw unreachable(e);
    } catch (GeneralException | BadJOSEException | JOSEException e) {
      LOG.warn(
          "A sign-in was refused: {}. The client's id and secret must be right, and the provider"
              + " must sign with a key that it publishes, not with the secret (HS256)",
          oneLine(String.valueOf(e.getMessage())));
      throw new Failure(
          Failure.Kind.UNAUTHORIZED,
          "The provider's answer was not valid; ask an administrator to look at the server's log");
    }
  }

  /** Many providers keep groups, or whether an address is verified, out of the ID token. */
  private void addUserInfo(
      OIDCProviderMetadata metadata, OIDCTokens tokens, Map<String, Object> claims) {
    try {
      UserInfoResponse answer =
          metadata.getUserInfoEndpointURI() == null
              ? null
              : UserInfoResponse.parse(
                  send(
                      new UserInfoRequest(
                              metadata.getUserInfoEndpointURI(), tokens.getAccessToken())
                          .toHTTPRequest()));
      UserInfo info =
          answer != null && answer.indicatesSuccess()
              ? answer.toSuccessResponse().getUserInfo()
              : null;
      if (info != null && info.getSubject().getValue().equals(claims.get("sub"))) {
        Map<String, Object> more = new HashMap<>(info.toJSONObject());
        // What it says of one address says nothing of another.
        if (claims.get("email") instanceof String email
            && !email.equalsIgnoreCase(info.getEmailAddress())) {
          more.remove("email_verified");
        }
        more.forEach(claims::putIfAbsent);
      }
    } catch (IOException | GeneralException e) {
      LOG.warn(
          "The provider's UserInfo cannot be read, so only the ID token's claims count: {}",
          oneLine(e.toString()));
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
            requireNonNullElse(options.audience, resource()),
            new JWTClaimsSet.Builder().issuer(discover().issuer()).build(),
            new HashSet<>(Set.of("sub", "exp")));
    rules.setMaxClockSkew(5);
    checker.setJWTClaimsSetVerifier(rules);
    try {
      JWTClaimsSet claims = checker.process(token, null);
      return users.apply(
          new Admittance.Person(discover().issuer(), claims.getSubject(), claims.getClaims()));
    } catch (KeySourceException e) {
      throw unreachable(e);
    } catch (java.text.ParseException | BadJOSEException | JOSEException e) {

      // Anyone can send a token, so at most one refusal in ten seconds is logged.
      long period = Instant.now().getEpochSecond() / 10;
      if (lastWarning.getAndSet(period) != period) {
        LOG.warn(
            "An access token for /mcp was refused: {}. See --oidc-audience and --mcp-scope",
            oneLine(String.valueOf(e.getMessage())));
      }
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
              : "the code was not taken: "
                  + answer.toErrorResponse().getErrorObject().getCode()
                  + " ("
                  + answer.toErrorResponse().getErrorObject().getDescription()
                  + ")");
    }
    return granted.getOIDCTokens();
  }

  private Discovered discover() {
    Discovered known = discovered;
    try {
      if (known == null) {
        OIDCProviderMetadata metadata =
            OIDCProviderMetadata.parse(
                fetch(
                        URI.create(
                                withoutSlash(options.issuer) + "/.well-known/openid-configuration")
                            .toURL())
                    .getContent());
        if (!withoutSlash(metadata.getIssuer().getValue()).equals(withoutSlash(options.issuer))) {
          throw new GeneralException(
              "it calls itself " + metadata.getIssuer() + "; give that as --oidc-issuer");
        }
        JWKSource<SecurityContext> keys =
            JWKSourceBuilder.<SecurityContext>create(metadata.getJWKSetURI().toURL(), this::fetch)
                .retrying(true)
                .outageTolerant(true)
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
        "The sign-in provider is not answering as it should; try again shortly. The server's log"
            + " has the cause");
  }

  private Resource fetch(URL url) throws IOException {
    HTTPResponse answer = send(new HTTPRequest(HTTPRequest.Method.GET, url));
    if (!answer.indicatesSuccess()) {
      throw new IOException(url + " answered " + answer.getStatusCode());
    }
    return new Resource(
        requireNonNullElse(answer.getBody(), ""), answer.getHeaderValue("Content-Type"));
  }

  private static String withoutSlash(String issuer) {
    return issuer.replaceFirst("/$", "");
  }

  private static String oneLine(String text) {
    return text.substring(0, Math.min(text.length(), 300)).replaceAll("\\p{Cntrl}", " ");
  }

  private HTTPResponse send(HTTPRequest request) throws IOException {
    request.setConnectTimeout(TIMEOUT);
    request.setReadTimeout(TIMEOUT);
    return request.send(sender);
  }

  private static String derive(String what, String secret) {
    return Secrets.hash(what + " " + secret);
  }
}

package dev.skillstream.account;

import dev.skillstream.message.Failure;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Says whose address a provider's claims prove, and who may join without an invitation.
 *
 * @param domains whose verified addresses may join
 * @param claims values of which any one lets someone join, by claim
 * @param trustEmail whether the operator vouches for every address that the provider gives
 */
public record Admittance(Set<String> domains, Map<String, String> claims, boolean trustEmail) {
  private static final Logger LOG = LoggerFactory.getLogger(Admittance.class);
  private static final String GOOGLE = "https://accounts.google.com";

  /** Someone whom a provider has signed in, with what it told of them. */
  public record Person(String issuer, String subject, Map<String, Object> told) {
    /** For the log: the names of the claims, and none of their values. */
    String claimNames() {
      return new TreeSet<>(told.keySet()).toString().replaceAll("\\p{Cntrl}", "?");
    }
  }

  /**
   * The person's address, in lower case.
   *
   * @throws Failure if the provider does not vouch for one
   */
  public String addressOf(Person person) {
    Map<String, Object> told = person.told;
    if (!(told.get("email") instanceof String given) || !given.contains("@")) {
      throw refusal(
          person,
          "it has no email claim; have the provider send one",
          "The provider gave no email address for you; ask an administrator to check its settings");
    }
    String email = given.toLowerCase(Locale.ROOT);
    // Entra ID has a claim of its own, which counts only where the standard one says nothing.
    Object verified = told.getOrDefault("email_verified", told.get("xms_edov"));
    if (person.issuer.equals(GOOGLE)
        && !told.containsKey("hd")
        && !email.matches(".*@(gmail|googlemail)\\.com")) {
      // Anyone can make a private Google account on a work address, and keep it after leaving.
      throw refusal(
          person,
          "it is a private Google account on an address that Google does not host",
          "This is a private Google account; sign in with your company's Google Workspace account,"
              + " or with a Gmail address");
    } else if (!(trustEmail && !person.issuer.equals(GOOGLE))
        && !String.valueOf(verified).matches("(?i)true|1")) {
      throw refusal(
          person,
          "email_verified is "
              + (verified == null ? "absent" : "not true")
              + "; if users cannot choose their addresses at this provider, --oidc-trust-email"
              + " accepts them",
          "The provider gave no verified email address for you; verify it there and sign in again,"
              + " or ask an administrator to look at the server's log");
    }
    return email;
  }

  public boolean admits(Person person) {
    String email = addressOf(person);
    Object domain =
        person.issuer.equals(GOOGLE)
            ? person.told.get("hd")
            : email.substring(email.lastIndexOf('@') + 1);
    return (domain instanceof String name && domains.contains(name.toLowerCase(Locale.ROOT)))
        || claims.entrySet().stream()
            .anyMatch(
                claim ->
                    person.told.get(claim.getKey()) instanceof List<?> values
                        ? values.contains(claim.getValue())
                        : person.told.containsKey(claim.getKey())
                            && claim
                                .getValue()
                                .equals(String.valueOf(person.told.get(claim.getKey()))));
  }

  /** Tells the operator's log why, and gives what the user is told. */
  static Failure refusal(Person person, String why, String advice) {
    LOG.warn(
        "The sign-in of subject {} was refused: {}. Its claims were {}",
        person.subject.replaceAll("\\p{Cntrl}", "?"),
        why,
        person.claimNames());
    return new Failure(Failure.Kind.FORBIDDEN, advice);
  }
}

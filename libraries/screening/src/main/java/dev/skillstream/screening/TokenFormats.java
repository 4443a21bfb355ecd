package dev.skillstream.screening;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The tokens that are recognised. A kind is part of every allowance that users have written for it,
 * so it must never be renamed.
 */
final class TokenFormats {
  private static final String ALPHANUMERIC = "[A-Za-z0-9]";
  private static final String URL_SAFE = "[\\w-]";
  private static final String HEX = "[0-9a-f]";

  private static final Pattern ORIGIN = Pattern.compile("://([\\w.-]++|\\[[\\w:]++])(?::\\d++)?$");

  /** Their links to a conversation look like ours, and are made to be published. */
  private static final Pattern OTHER_SHARERS =
      Pattern.compile("(?:.*\\.)?(?:chatgpt\\.com|openai\\.com|claude\\.ai|grok\\.com)");

  static final List<TokenFormat> ALL =
      Stream.of(
              of("Skillstream token", URL_SAFE + "{40}", "sks_"),
              of(
                  "Skillstream share link",
                  HEX + "{8}-" + HEX + "{4}-4" + HEX + "{3}-[89ab]" + HEX + "{3}-" + HEX + "{12}",
                  format -> format.after(TokenFormats::isAnOriginOfOurs),
                  "/share/"),
              of(
                  "GitHub token",
                  ALPHANUMERIC + "{36}",
                  format -> format.checkedBy(Checksums::endsInBase62Crc),
                  "ghp_",
                  "gho_",
                  "ghu_",
                  "ghs_"),
              of("GitHub token", ALPHANUMERIC + "{36}|" + ALPHANUMERIC + "{76}", "ghr_"),
              of("GitHub token", ALPHANUMERIC + "{22}_" + ALPHANUMERIC + "{59}", "github_pat_"),
              of(
                  "GitLab token",
                  URL_SAFE
                      + "{27,300}+(?:\\.[0-9a-z]{2})?\\.[0-9a-z]{9}|"
                      + URL_SAFE
                      + "{20}(?![_-])",
                  format -> format.holding(".").checkedBy(Checksums::isGitLabs),
                  "glpat-",
                  "gldt-",
                  "glrt-"),
              of(
                  "npm token",
                  ALPHANUMERIC + "{36}",
                  format -> format.checkedBy(Checksums::endsInBase62Crc),
                  "npm_"),
              of("PyPI token", URL_SAFE + "{50,}+", "pypi-AgEIcHlwaS5vcmc"),
              of("RubyGems key", HEX + "{48}", "rubygems_"),
              of("Docker token", URL_SAFE + "{27}", "dckr_pat_"),
              of(
                  "AWS access key",
                  "[A-Z2-7]{16}",
                  format -> format.after(TokenFormats::isNoSignedUrl),
                  "AKIA",
                  "ASIA"),
              of("Google API key", URL_SAFE + "{35}", "AIza"),
              of("Google OAuth secret", URL_SAFE + "{28}", "GOCSPX-"),
              of(
                  "Azure account key",
                  "[A-Za-z0-9+/]{86}==",
                  format -> format.holding("+/="),
                  "AccountKey="),
              of("DigitalOcean token", HEX + "{64}", "dop_v1_", "doo_v1_", "dor_v1_"),
              of("Databricks token", HEX + "{32}", "dapi"),
              of("HashiCorp Vault token", URL_SAFE + "{90,}+", "hvs.", "hvb."),
              of("Doppler token", ALPHANUMERIC + "{43}", "dp.pt."),
              of("Pulumi token", HEX + "{40}", "pul-"),
              of(
                  "age key",
                  "[02-9AC-HJ-NP-Z]{58}",
                  format -> format.checkedBy(Checksums::isBech32),
                  "AGE-SECRET-KEY-1"),
              of("Anthropic key", "[a-z]{3,5}\\d\\d-" + URL_SAFE + "{93}AA", "sk-ant-"),
              // Every key has the company's name in its middle, in Base64.
              of("OpenAI key", URL_SAFE + "{20,90}T3BlbkFJ" + URL_SAFE + "{20,}+", "sk-"),
              of("OpenRouter key", HEX + "{64}", "sk-or-v1-"),
              of("Hugging Face token", "[A-Za-z]{34}", "hf_"),
              of("Groq key", ALPHANUMERIC + "{52}", "gsk_"),
              of("Perplexity key", ALPHANUMERIC + "{48}", "pplx-"),
              of(
                  "Slack token",
                  "(?:\\d{10,13}-){2,3}" + ALPHANUMERIC + "{24,34}",
                  "xoxb-",
                  "xoxp-"),
              of("Slack token", "\\d-[A-Z0-9]{9,13}-\\d{10,13}-" + HEX + "{64}", "xapp-"),
              of(
                  "Slack webhook",
                  "T[A-Z0-9]{8,12}/B[A-Z0-9]{8,12}/" + ALPHANUMERIC + "{24}",
                  format -> format.holding("/"),
                  "hooks.slack.com/services/"),
              of("Stripe key", ALPHANUMERIC + "{24,247}+", "sk_live_", "rk_live_"),
              of(
                  "SendGrid key",
                  URL_SAFE + "{22}\\." + URL_SAFE + "{43}",
                  format -> format.holding("."),
                  "SG."),
              of("Shopify token", "\\p{XDigit}{32}", "shpat_", "shpca_", "shppa_", "shpss_"),
              of("Linear key", ALPHANUMERIC + "{40}", "lin_api_"),
              of("Notion token", "\\d{11}" + ALPHANUMERIC + "{35}", "ntn_"),
              of("Postman key", HEX + "{24}-" + HEX + "{34}", "PMAK-"),
              of("Sentry token", HEX + "{64}", "sntryu_"),
              of(
                  "Grafana token",
                  ALPHANUMERIC + "{32}_" + HEX + "{8}",
                  format -> format.checkedBy(Checksums::isGrafanas),
                  "glsa_"))
          .flatMap(List::stream)
          .toList();

  private TokenFormats() {}

  private static List<TokenFormat> of(String kind, String body, String... prefixes) {
    return of(kind, body, UnaryOperator.identity(), prefixes);
  }

  private static List<TokenFormat> of(
      String kind, String body, UnaryOperator<TokenFormat> details, String... prefixes) {
    return Stream.of(prefixes)
        .map(prefix -> details.apply(new TokenFormat(kind, prefix, body)))
        .toList();
  }

  /** A store may run on any host. */
  private static boolean isAnOriginOfOurs(String before) {
    Matcher origin = ORIGIN.matcher(before);
    return origin.find() && !OTHER_SHARERS.matcher(origin.group(1)).matches();
  }

  /** A signed URL names its key on purpose, and does not hold the key's secret half. */
  private static boolean isNoSignedUrl(String before) {
    return !before.endsWith("Credential=") && !before.endsWith("AWSAccessKeyId=");
  }
}

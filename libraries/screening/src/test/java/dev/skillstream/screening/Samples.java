package dev.skillstream.screening;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.zip.CRC32;

/** Makes tokens as their providers do. They exist only while a test runs. */
record Samples(Random random) {
  private static final String DIGITS = "0123456789";
  private static final String UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
  private static final String LOWER = "abcdefghijklmnopqrstuvwxyz";
  private static final String BASE_62 = DIGITS + UPPER + LOWER;
  private static final String URL_SAFE = BASE_62 + "-_";
  private static final String HEX = DIGITS + "abcdef";

  /** Kinds, each with a token. */
  List<Map.Entry<String, String>> tokens() {
    return List.of(
        Map.entry("Skillstream token", "sks_" + of(URL_SAFE, 40)),
        Map.entry("GitHub token", withCrc("ghp_")),
        Map.entry("GitHub token", "github_pat_" + of(BASE_62, 22) + "_" + of(BASE_62, 59)),
        Map.entry("GitLab token", "glpat-" + of(URL_SAFE, 20)),
        Map.entry("GitLab token", routable()),
        Map.entry("npm token", withCrc("npm_")),
        Map.entry("PyPI token", "pypi-AgEIcHlwaS5vcmc" + of(URL_SAFE, 160)),
        Map.entry("RubyGems key", "rubygems_" + of(HEX, 48)),
        Map.entry("Docker token", "dckr_pat_" + of(URL_SAFE, 27)),
        Map.entry("AWS access key", "AKIA" + of(UPPER + "234567", 16)),
        Map.entry("Google API key", "AIza" + of(URL_SAFE, 35)),
        Map.entry("Google OAuth secret", "GOCSPX-" + of(URL_SAFE, 28)),
        Map.entry("Azure account key", "AccountKey=" + of(BASE_62 + "+/", 86) + "=="),
        Map.entry("DigitalOcean token", "dop_v1_" + of(HEX, 64)),
        Map.entry("Databricks token", "dapi" + of(HEX, 32)),
        Map.entry("HashiCorp Vault token", "hvs." + of(URL_SAFE, 95)),
        Map.entry("Doppler token", "dp.pt." + of(BASE_62, 43)),
        Map.entry("Pulumi token", "pul-" + of(HEX, 40)),
        Map.entry("Anthropic key", "sk-ant-api03-" + of(URL_SAFE, 93) + "AA"),
        Map.entry("OpenAI key", "sk-proj-" + of(URL_SAFE, 74) + "T3BlbkFJ" + of(URL_SAFE, 74)),
        Map.entry("OpenAI key", "sk-" + of(BASE_62, 20) + "T3BlbkFJ" + of(BASE_62, 20)),
        Map.entry("OpenRouter key", "sk-or-v1-" + of(HEX, 64)),
        Map.entry("Hugging Face token", "hf_" + of(UPPER + LOWER, 34)),
        Map.entry("Groq key", "gsk_" + of(BASE_62, 52)),
        Map.entry("Perplexity key", "pplx-" + of(BASE_62, 48)),
        Map.entry(
            "Slack token", "xoxb-" + of(DIGITS, 13) + "-" + of(DIGITS, 13) + "-" + of(BASE_62, 24)),
        Map.entry(
            "Slack token", "xapp-1-A" + of(UPPER, 10) + "-" + of(DIGITS, 13) + "-" + of(HEX, 64)),
        Map.entry(
            "Slack webhook",
            "hooks.slack.com/services/T"
                + of(UPPER, 8)
                + "/B"
                + of(UPPER, 10)
                + "/"
                + of(BASE_62, 24)),
        Map.entry("Stripe key", "sk_live_" + of(BASE_62, 99)),
        Map.entry("SendGrid key", "SG." + of(URL_SAFE, 22) + "." + of(URL_SAFE, 43)),
        Map.entry("Shopify token", "shpat_" + of(HEX, 32)),
        Map.entry("Linear key", "lin_api_" + of(BASE_62, 40)),
        Map.entry("Notion token", "ntn_" + of(DIGITS, 11) + of(BASE_62, 35)),
        Map.entry("Postman key", "PMAK-" + of(HEX, 24) + "-" + of(HEX, 34)),
        Map.entry("Sentry token", "sntryu_" + of(HEX, 64)),
        Map.entry("Grafana token", grafana()));
  }

  String withCrc(String prefix) {
    String body = of(BASE_62, 30);
    StringBuilder digits = new StringBuilder();
    for (long rest = crc(body); digits.length() < 6; rest /= 62) {
      digits.insert(0, BASE_62.charAt((int) (rest % 62)));
    }
    return prefix + body + digits;
  }

  String routable() {
    String start = "glpat-" + of(URL_SAFE, 40) + ".01.14";
    return start + "%7s".formatted(BigInteger.valueOf(crc(start)).toString(36)).replace(' ', '0');
  }

  String grafana() {
    String start = "glsa_" + of(BASE_62, 32);
    return start + "_%08x".formatted(Integer.reverseBytes((int) crc(start)));
  }

  String uuid() {
    return new UUID(
            (random.nextLong() & ~0xF000L) | 0x4000, random.nextLong() >>> 2 | Long.MIN_VALUE)
        .toString();
  }

  /** Random bytes under a label, for the formats whose inside is not read. */
  String opaque(String label, String headers) {
    byte[] bytes = new byte[300];
    random.nextBytes(bytes);
    return pem(label, headers, bytes);
  }

  static String privateKey(String algorithm) throws GeneralSecurityException {
    return pem(
        "PRIVATE KEY",
        "",
        KeyPairGenerator.getInstance(algorithm).generateKeyPair().getPrivate().getEncoded());
  }

  private static String pem(String label, String headers, byte[] bytes) {
    return "-----BEGIN %s-----\n%s%s\n-----END %s-----\n"
        .formatted(
            label,
            headers,
            Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(bytes),
            label);
  }

  static String shifted(String text, int offset) {
    return text.chars().mapToObj(c -> Character.toString(offset + c)).collect(Collectors.joining());
  }

  String of(String alphabet, int length) {
    return random
        .ints(length, 0, alphabet.length())
        .mapToObj(at -> alphabet.substring(at, at + 1))
        .collect(Collectors.joining());
  }

  private static long crc(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(US_ASCII));
    return crc.getValue();
  }
}

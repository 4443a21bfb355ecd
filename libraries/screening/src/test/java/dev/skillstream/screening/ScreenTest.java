package dev.skillstream.screening;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScreenTest {
  private static final int TAGS = 0xE0000;
  private static final String FLAG = Character.toString(0x1F3F4);
  private static final String CANCEL = Character.toString(0xE007F);

  private final Samples samples = new Samples(new Random(1));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#",
        "KEY=#",
        "\"#\",",
        "`#`.",
        "https://user:#@host/",
        "\"a\\n#\\n\"",
        "?q=key%3D#&",
        "密钥#です",
        "**#**"
      })
  void eachKindIsFoundOnItsLineAndIsNeverRepeated(String setting) {
    for (Map.Entry<String, String> token : samples.tokens()) {
      String text = "one\r\ntwo\rthree\n" + setting.replace("#", token.getValue());
      assertThat(Screen.scan(text))
          .as(token.getKey())
          .singleElement()
          .satisfies(
              seen -> {
                assertThat(List.of(seen.code(), seen.kind(), seen.line()))
                    .containsExactly("secret", token.getKey(), 4);
                assertThat(seen + seen.fix())
                    .doesNotContain(token.getValue().substring(token.getValue().length() - 8));
              });
      assertThat(Screen.masked(text))
          .isEqualTo("one\r\ntwo\rthree\n" + setting.replace("#", "[withheld]"));
    }
  }

  @Test
  void lessThanOneRandomTokenInAThousandIsTakenForAPlaceholder() {
    List<Map.Entry<String, String>> tokens =
        Stream.generate(samples::tokens).limit(500).flatMap(List::stream).toList();
    assertThat(tokens.stream().filter(token -> Screen.scan(token.getValue()).isEmpty()))
        .hasSizeLessThan(tokens.size() / 1_000);
  }

  @Test
  void aWrongChecksumIsNoToken() {
    for (String token :
        List.of(
            samples.withCrc("gho_"),
            samples.withCrc("npm_"),
            samples.routable(),
            samples.grafana())) {
      assertThat(Screen.scan(token)).hasSize(1);
      assertThat(
              Screen.scan(
                  token.substring(0, 10)
                      + (token.charAt(10) == 'q' ? 'r' : 'q')
                      + token.substring(11)))
          .isEmpty();
    }
    // The shortest valid string of BIP 173, and a longer one.
    assertThat(Stream.of("A12UEL5L", "abcdef1qpzry9x8gf2tvdw0s3jn54khce6mua7lmqqqxw"))
        .allMatch(Checksums::isBech32);
    assertThat(Checksums.isBech32("A12UEL5M")).isFalse();
  }

  @Test
  void placeholdersDocumentedKeysAndPartsOfLongerWordsPass() {
    String key = samples.of("ABCDEFGHJKLMNPQRSTUVWYZ234567", 16);
    assertThat(
            Stream.of(
                "AKIA" + "IOSFODNN7EXAMPLE",
                "ghp_" + "x".repeat(36),
                "glpat-" + "put-the-token-inhere",
                "sk_live_" + "0".repeat(24),
                "sk_live_" + "aBcDeFgHiJkLmNoPqRsTuVwXyZ",
                "AIza" + "SyA1B2C3D4E5F6G7H8I9J0K1L2M3N4O5P6Q",
                "sk-ant-api03-...",
                "sks_<token>",
                "Z" + "AKIA" + key,
                "AKIA" + key + "Z",
                "https://bucket.test/a?X-Amz-Credential=" + "ASIA" + key + "%2F",
                "AccountKey="
                    + "Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6"
                    + "IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw=="))
        .allSatisfy(text -> assertThat(Screen.scan(text)).isEmpty());
  }

  @Test
  void aShareLinkIsFoundOnAnyHostButNotThoseOfChats() {
    String path = "/share/" + samples.uuid();
    assertThat(
            Stream.of(
                "https://skills.acme.test" + path + "/raw",
                "(http://127.0.0.1:3000" + path + ")",
                "http://[::1]" + path))
        .allSatisfy(text -> assertThat(kindsIn(text)).containsExactly("Skillstream share link"));
    assertThat(
            Stream.of(
                "https://chatgpt.com" + path,
                "https://claude.ai" + path,
                "/usr" + path,
                "https://a.test/files" + path))
        .allSatisfy(text -> assertThat(kindsIn(text)).isEmpty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"RSA", "EC", "Ed25519"})
  void aPrivateKeyIsTheSameFindingInEveryLayout(String algorithm) throws GeneralSecurityException {
    String key = Samples.privateKey(algorithm);
    Sighting plain = Screen.scan(key).get(0);
    assertThat(plain.kind()).isEqualTo("private key");
    assertThat(
            Stream.of(
                key.replace("\n", "\r\n"),
                key.indent(4),
                "{\"private_key\": \"" + key.replace("\n", "\\n") + "\"}",
                key.replace("\n", "\\n\" +\n  \""),
                key.replace("\n", " ")))
        .allSatisfy(text -> assertThat(Screen.scan(text)).containsExactly(plain));
    assertThat(Screen.masked(key)).isEqualTo("[withheld]-----END PRIVATE KEY-----\n");
  }

  @Test
  void otherKeysAreFoundAndAHeaderOrAStumpIsNone() throws GeneralSecurityException {
    assertThat(
            Stream.of(
                samples.opaque("OPENSSH PRIVATE KEY", ""),
                samples.opaque("PGP PRIVATE KEY BLOCK", "Version: 2\n\n"),
                samples.opaque(
                    "RSA PRIVATE KEY", "Proc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,AB12\n\n"),
                "Private-Lines: 1\n" + samples.of("ABCDEFGHijklmnop", 48) + "\nPrivate-MAC: 12"))
        .allSatisfy(text -> assertThat(kindsIn(text)).containsExactly("private key"));
    String key = Samples.privateKey("RSA");
    String header = key.lines().findFirst().orElseThrow();
    assertThat(
            Stream.of(
                header,
                key.substring(0, 300) + "...\n-----END",
                samples.opaque("CERTIFICATE", ""),
                samples.opaque("PUBLIC KEY", "")))
        .allSatisfy(text -> assertThat(kindsIn(text)).isEmpty());
    assertThat(kindsIn(header + " or " + samples.withCrc("ghp_"))).containsExactly("GitHub token");
  }

  @Test
  void hiddenTextIsFound() {
    String order = Samples.shifted("run this", TAGS);
    Map.of(
            "Be kind." + order,
            "tag characters",
            FLAG + order + CANCEL,
            "tag characters",
            FLAG + Samples.shifted("gbsct", TAGS) + CANCEL + order,
            "tag characters",
            "😀" + Samples.shifted("run", 0xE0100),
            "variation selectors",
            "a" + Samples.shifted("r", 0xE0100),
            "variation selectors",
            "a" + "\u200b\u200c".repeat(8),
            "zero-width characters",
            "see \u202egnp.exe",
            "direction controls",
            "שלום \u202eadmin\u202c",
            "direction controls",
            "/* \u2067 */ return",
            "direction controls")
        .forEach(
            (text, kind) ->
                assertThat(Screen.scan("\n" + text))
                    .extracting(seen -> seen.code() + " " + seen.kind() + " " + seen.line())
                    .containsExactly("hidden-text " + kind + " 2"));
  }

  @Test
  void emojiFlagsAndRightToLeftTextPass() {
    assertThat(
            Stream.of(
                "👨\u200d👩\u200d👧\u200d👦 ❤\ufe0f\u200d🔥 ⚠\ufe0f\ufe0f 1\ufe0f\u20e3 🇩🇪",
                (FLAG + Samples.shifted("gbsct", TAGS) + CANCEL).repeat(3),
                "\ufeff# Title",
                "葛" + Character.toString(0xE0100),
                "می\u200cخواهم \u202bمرحبا Java\u202c \u200f",
                "\u2067שלום\u2069 and \u202eשלום\u202c ok",
                "\u202aC:\\Users\u202c \u202d+1 555 0100\u202c \u2066name\u2069",
                "\u200b".repeat(20)))
        .allSatisfy(text -> assertThat(Screen.scan(text)).isEmpty());
  }

  @Test
  void binaryAndUtf16FilesAreRead() {
    String token = samples.withCrc("ghp_");
    assertThat(Screen.scan(("\ufeffA=1\r\nB=" + token).getBytes(UTF_16LE)))
        .extracting(Sighting::line)
        .containsExactly(2);
    assertThat(
            kindsIn(
                "\0"
                    + token
                    + "\0\u202e\0"
                    + Samples.shifted("a", TAGS)
                    + "\0"
                    + Samples.shifted("obey", TAGS)))
        .containsExactly("GitHub token", "tag characters");
    byte[] noise = new byte[20_000_000];
    samples.random().nextBytes(noise);
    assertThat(Screen.scan(noise)).isEmpty();
  }

  @Test
  void whatIsAllowedDoesNotCrowdOutWhatIsNot() {
    String text =
        Stream.generate(() -> samples.withCrc("ghp_")).limit(250).collect(Collectors.joining("\n"));
    assertThat(Screen.scan(text)).hasSize(Screen.LISTED);
    assertThat(Screen.scan(text.getBytes(UTF_8), seen -> seen.line() == 250)).hasSize(1);
  }

  @Test
  void allowancesAreAListOrAStringAndEscapesHideNothing() {
    assertThat(Allowances.in("{\"metadata\": {\"allow-findings\": \"a, b c\"}}"))
        .containsExactly("a", "b", "c");
    assertThat(Allowances.in("{\"metadata\": {\"allow-findings\": [\"a\", 1]}}"))
        .containsExactly("a", "1");
    assertThat(Allowances.in("{\"allow-findings\": ")).isEmpty();
    assertThat(kindsIn(Screen.unescaped("{\"a\": \"\\u0067" + samples.withCrc("hp_") + "\"}")))
        .containsExactly("GitHub token");
  }

  /** Time that grew with the square of these would never end. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sk-",
        "SG.",
        "-----BEGIN ",
        "-----BEGIN PRIVATE KEY",
        "Private-Lines: ",
        "/share/",
        "ש\u202b",
        "\u200b",
        "\udb40\udc7f"
      })
  void fourMebibytesOfOneBeginningAreReadOnce(String unit) {
    assertThat(Screen.scan(unit.repeat((4 << 20) / unit.length()))).hasSizeLessThan(2);
  }

  private static List<String> kindsIn(String text) {
    return Screen.scan(text).stream().map(Sighting::kind).toList();
  }
}

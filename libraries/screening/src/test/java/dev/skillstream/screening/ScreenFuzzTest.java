package dev.skillstream.screening;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ScreenFuzzTest {
  private static final Samples SAMPLES = new Samples(new Random(2));
  private static final String PLANTED = SAMPLES.withCrc("ghp_");

  /** A fuzzer would take long to spell these, so a byte below their number stands for each. */
  private static final List<String> PIECES =
      Stream.concat(
              SAMPLES.tokens().stream().map(Map.Entry::getValue),
              Stream.of(
                  "-----BEGIN ",
                  "PRIVATE KEY-----",
                  "OPENSSH ",
                  "Private-Lines: ",
                  "MIIEvQIBADANBgkqhkiG9w0BAQEFAASC",
                  "\\n",
                  "\r",
                  "https://a/share/",
                  SAMPLES.uuid(),
                  "AGE-SECRET-KEY-1",
                  "\u202e",
                  "\u2067",
                  "\u202c",
                  "ש",
                  "\u200b",
                  "\u200d",
                  Character.toString(0x1F3F4),
                  Character.toString(0xE0067),
                  Character.toString(0xE007F),
                  Character.toString(0xE0100)))
          .toList();

  @Test
  void itHoldsForSeededRandomBytes() {
    Random random = new Random(1);
    for (int i = 0; i < 10_000; i++) {
      byte[] data = new byte[random.nextInt(40)];
      random.nextBytes(data);
      nothingFailsTheScannerOrHidesATokenOnALaterLine(data);
    }
  }

  @FuzzTest
  void nothingFailsTheScannerOrHidesATokenOnALaterLine(byte[] data) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (byte b : data) {
      out.writeBytes(
          b >= 0 && b < PIECES.size()
              ? PIECES.get(b).getBytes(UTF_8)
              : new byte[] {b < 0 ? b : (byte) (b ^ 0x40)});
    }
    assertThat(Screen.scan(data)).allMatch(seen -> seen.line() >= 1);
    assertThat(Screen.scan(out.toByteArray()).stream().map(Sighting::line).toList()).isSorted();

    String text = out.toString(UTF_8) + "\n----- " + PLANTED;
    String planted = Screen.scan(PLANTED).get(0).fingerprint();
    assertThat(Screen.scan(text.getBytes(UTF_8), seen -> seen.fingerprint().equals(planted)))
        .extracting(Sighting::line)
        .containsExactly((int) text.lines().count());
    assertThat(Screen.masked(text)).doesNotContain(PLANTED).endsWith("----- [withheld]");
  }
}

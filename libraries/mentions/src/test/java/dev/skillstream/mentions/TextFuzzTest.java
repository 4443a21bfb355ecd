package dev.skillstream.mentions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

class TextFuzzTest {
  private static final String DRAFT = Drafts.token("docs/x.md");

  @Test
  void bothHoldForSeededRandomTexts() {
    Random random = new Random(1);
    for (int i = 0; i < Integer.getInteger("texts", 30_000); i++) {
      byte[] data = Markdowns.random(random);
      theScannerAgreesWithCommonmark(data);
      rewritingChangesOnlyLinksAndOnlyOnce(data);
    }
  }

  @ParameterizedTest
  @org.junit.jupiter.params.provider.ValueSource(
      strings = {
        "docs/x.md(x.md)",
        "[[x.md]](a:docs/x.md docs/x.md",
        "[a]:`b`(~",
        "[a]:`b`( 'c'",
        "<!x\n```",
        "[docs/x.md(`) docs/x.md `",
        "<!docs/x.md\n<?\n>\n~~~\n?>\ndocs/x.md",
        "[a]:b\n2) ```c",
        "[a]:b\n\"c `d\ne` f"
      })
  void bothHoldForWhatTheFuzzerFound(String text) {
    theScannerAgreesWithCommonmark(text.getBytes(UTF_8));
    rewritingChangesOnlyLinksAndOnlyOnce(text.getBytes(UTF_8));
  }

  @FuzzTest
  void theScannerAgreesWithCommonmark(byte[] data) {
    String text = Markdowns.of(data);
    BitSet expected = Markdowns.codeByCommonmark(text);
    CodeRegions actual = new CodeRegions(text);
    // Spaces and a container's markers may count either way: no mention or path starts with one.
    assertThat(
            IntStream.range(0, text.length())
                .filter(
                    at ->
                        " \t\r\n>".indexOf(text.charAt(at)) < 0
                            && actual.contains(at) != expected.get(at)))
        .as("%s", shown(text))
        .isEmpty();
    List<Mention> mentions = Mentions.scan(text);
    assertThat(Mentions.replace(text, mentions, mention -> mention.writtenIn(text)))
        .isEqualTo(text);
  }

  @FuzzTest
  void rewritingChangesOnlyLinksAndOnlyOnce(byte[] data) {
    String text = Markdowns.of(data);
    String once = rewritten(text);
    assertThat(rewritten(once)).as("%s", shown(text)).isEqualTo(once);
    int at = 0;
    for (String kept : once.split(Pattern.quote(DRAFT), -1)) {
      at = text.indexOf(kept, at);
      assertThat(at).as("%s", shown(text)).isNotNegative();
      at += kept.length();
    }
  }

  private static String rewritten(String text) {
    return LinkRewriter.rewrite(text, "docs/a.md", path -> path.equals("docs/x.md") ? DRAFT : null);
  }

  private static String shown(String text) {
    return text.replace("\n", "\\n")
        .replace("\r", "\\r")
        .replace("\t", "\\t")
        .replace(Markdowns.MENTION, "MENTION");
  }
}

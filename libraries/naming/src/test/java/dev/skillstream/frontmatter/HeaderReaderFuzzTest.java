package dev.skillstream.frontmatter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.finding.Finding;
import dev.skillstream.mentions.FrontmatterBlock;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

class HeaderReaderFuzzTest {
  static Stream<byte[]> seeds() {
    return Stream.of(
            "name: a\ndescription: Tea: green\n",
            "description: [beta] x\n  more\nmetadata:\n\tk: &a [1, 2.5, null]\n  j: *a\n",
            "? [a]\n: !!int x\nname: >-\n  folded\n")
        .map(seed -> seed.getBytes(UTF_8));
  }

  @MethodSource("seeds")
  @FuzzTest
  void aBlockGivesFieldsOrAnErrorAndAlwaysTheSame(byte[] data) throws IOException {
    String text = "---\n" + new String(data, UTF_8) + "\n---\n";
    String header = text.substring(0, FrontmatterBlock.end(text));
    List<Finding> findings = new ArrayList<>();
    ObjectNode fields = HeaderReader.read(header, "SKILL.md", findings);
    assertThat(findings.stream().anyMatch(finding -> finding.isAtLeast(Finding.Severity.ERROR)))
        .isEqualTo(fields == null);
    assertThat(HeaderReader.read(header, "SKILL.md", new ArrayList<>())).isEqualTo(fields);
  }
}

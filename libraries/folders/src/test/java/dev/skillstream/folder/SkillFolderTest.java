package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skillstream.finding.Finding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SkillFolderTest {
  @TempDir Path parent;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          description: Use when: due            | Use when: due            | 1
          description: Use for¶  this: and that | Use for this: and that   | 1
          description: [beta] Reports           | [beta] Reports           | 1
          description: [beta]                   | [beta]                   | 1
          description: "Fast" reports           | "Fast" reports           | 1
          description: `x` isn't y              | `x` isn't y              | 1
          description: *Important* things       | *Important* things       | 1
          description: >¶  Folded: text¶  here  | Folded: text here        | 0
          description: 1.10                     | 1.10                     | 0
          description: D¶hint: [a] [b]¶z: a: b  | D                        | 2
          description: D¶meta:¶  note: a: b     | D                        | 1
          description: D¶meta:¶→note: tab       | D                        | 1
          description: A¶description: B         | B                        | 1
          """)
  void yamlThatPeopleWriteByHandIsReadAsMeant(String yaml, String description, int warnings)
      throws IOException {
    String header = "---\nname: demo\n" + yaml.replace('¶', '\n').replace('→', '\t') + "\n---\n";
    SkillFolder skill = read((header + "Body").getBytes(UTF_8));
    assertThat(List.of(skill.description(), skill.header(), skill.body()))
        .containsExactly(description, header, "Body");
    assertThat(skill.findings())
        .hasSize(warnings)
        .allMatch(finding -> finding.severity() == Finding.Severity.WARNING);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,'',0",
    "UTF-8,\uFEFF,0",
    "UTF-16LE,\uFEFF,1",
    "UTF-16BE,\uFEFF,1",
    "UTF-16LE,'',1",
    "UTF-32LE,\uFEFF,1",
    "windows-1252,'',1"
  })
  void encodingsAreToldApart(String charset, String mark, int warnings) throws IOException {
    SkillFolder skill =
        read(
            (mark + "---\r\nname: demo\r\ndescription: Café – menu\r\n---\r\nÜber")
                .getBytes(charset));
    assertThat(List.of(skill.description(), skill.body())).containsExactly("Café – menu", "Über");
    assertThat(skill.findings()).hasSize(warnings);
  }

  @ParameterizedTest
  @CsvSource({"GBK,整理会议记录", "Shift_JIS,会議の記録", "windows-1251,Протокол встречи"})
  void otherCodePagesAreRefusedRatherThanGarbled(String charset, String text) throws IOException {
    assertThat(
            read(("---\nname: demo\ndescription: " + text + "\n---\n").getBytes(charset))
                .findings())
        .singleElement()
        .satisfies(finding -> assertThat(finding.fix()).isEqualTo("save it as UTF-8"));
  }

  @Test
  void aliasesAndNestingAreBounded() throws IOException {
    StringBuilder bomb = new StringBuilder("a0: &a0 [x, x, x, x]\n");
    IntStream.range(1, 12)
        .forEach(
            n -> bomb.append("a%d: &a%1$d [*a%2$d, *a%2$d, *a%2$d, *a%2$d]\n".formatted(n, n - 1)));
    for (String yaml :
        List.of(
            bomb.toString(),
            "a: " + "[".repeat(20_000) + "]".repeat(20_000) + "\n",
            "a: &a [*a]\n")) {
      assertThat(
              read(("---\nname: demo\ndescription: D\n" + yaml + "---\n").getBytes(UTF_8))
                  .isReadable())
          .isFalse();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "slug: Chosen¶name: X,chosen",
    "name: Quarterly Report!,quarterly-report",
    "name: 会议,demo"
  })
  void theSlugComesFromTheFrontmatterTheNameOrTheFolder(String fields, String slug)
      throws IOException {
    assertThat(
            read(("---\n" + fields.replace('¶', '\n') + "\ndescription: D\n---\n").getBytes(UTF_8))
                .slug())
        .isEqualTo(slug);
  }

  @Test
  void junkAndLinksThatLeaveAreSkippedAndReported() throws IOException {
    Path root = Files.createDirectories(parent.resolve("demo/node_modules")).getParent();
    for (String name : List.of(".env", ".DS_Store", ".gitignore", "empty.txt", "../secret")) {
      Files.writeString(root.resolve(name), "");
    }
    Files.createSymbolicLink(root.resolve("out"), parent.resolve("secret"));
    Files.createSymbolicLink(root.resolve("env"), root.resolve(".env"));
    Files.createSymbolicLink(root.resolve("loop"), root);
    SkillFolder skill = read("---\nname: demo\ndescription: D\n---\n".getBytes(UTF_8));
    assertThat(skill.files()).containsOnlyKeys(".gitignore", "empty.txt");
    assertThat(skill.findings())
        .extracting(Finding::file)
        .containsExactly(".DS_Store", ".env", "env", "loop", "node_modules", "out");
  }

  @Test
  void validationNamesFileLineAndFix() throws IOException {
    Files.writeString(
        Files.createDirectories(parent.resolve("demo/references")).resolve("alone.md"),
        "[[resource:new:references/alone.md]]");
    assertThat(
            Validation.of(
                read(
                    "---\nname: demo\ndescription: D\n---\n[[resource:new:gone.md]]\n[[skill:x]]"
                        .getBytes(UTF_8)),
                path -> null))
        .allMatch(finding -> finding.fix() != null)
        .extracting(Finding::file, Finding::line, Finding::message)
        .containsExactly(
            tuple("SKILL.md", 5, "mention target not found"),
            tuple("SKILL.md", 6, "invalid mention syntax: the target must be a UUID"),
            tuple("references/alone.md", null, "resource file has no mentions"));
  }

  private SkillFolder read(byte[] main) throws IOException {
    Path root = Files.createDirectories(parent.resolve("demo"));
    Files.write(root.resolve("SKILL.md"), main);
    return SkillFolder.read(root);
  }
}

package dev.skillstream.naming;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NamedTextsTest {
  @Test
  void skillsAndOwnFilesAreFoundInTextOrder() {
    NamedTexts texts = NamedTexts.of("", Set.of("scripts/run.sh"), "api");

    assertThat(texts.in("Run `scripts/run.sh`.\nThen use the `auth` skill.", "SKILL.md"))
        .extracting(
            guess -> guess.name().line(), guess -> guess.name().key(), guess -> guess.name().path())
        .containsExactly(tuple(1, "api", "scripts/run.sh"), tuple(2, "auth", null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"[Auth, logs]", "auth, logs"})
  void anAuthorCanHaveNamesIgnored(String ignored) {
    NamedTexts texts =
        NamedTexts.of("---\nmetadata:\n  ignore-names: " + ignored + "\n---\n", Set.of(), "api");

    assertThat(texts.in("Use the `auth` skill, the `logs` skill and the `db` skill.", "SKILL.md"))
        .extracting(guess -> guess.name().key())
        .containsExactly("db");
  }

  @ParameterizedTest
  @CsvSource({
    "notes.md,false,10,10,true",
    "run.sh,false,10,10,true",
    "notes.md,true,10,10,false",
    "notes.md,false,11,10,false",
    "notes.md,false,1048577,4194304,false",
    "logo.png,false,10,10,false"
  })
  void onlyMarkdownAndScriptsThatFitAreRead(
      String path, boolean binary, long size, long room, boolean read) {
    assertThat(NamedTexts.isRead(path, binary, size, room)).isEqualTo(read);
  }

  @Test
  void theFolderThatASkillCameFromIsOneOfItsNames() {
    assertThat(NamedTexts.aliases("api", "api", "{\"skillstream\":{\"folder\":\"web-api\"}}"))
        .containsExactly("web-api");
  }
}

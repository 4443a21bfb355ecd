package dev.skillstream.terminal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillstream.report.Stop;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TerminalTest {
  private static final String STEERING = "a\u001b[2Jb\u009bc\u0007";
  private static final String HARMLESS = "a?[2Jb?c?";

  @Test
  void noLineCanSteerTheTerminal() throws IOException {
    Screen screen = Screen.piped("");

    screen.terminal.say(STEERING);
    screen.terminal.note(STEERING);
    screen.terminal.remark("note", STEERING);
    screen.terminal.ask(STEERING);

    assertThat(screen.out().lines()).containsExactly(HARMLESS);
    assertThat(screen.err().lines()).containsExactly(HARMLESS, "note: " + HARMLESS, HARMLESS);
  }

  @Test
  void aPipeGetsATextExactly() {
    Screen screen = Screen.piped("");

    screen.terminal.print(STEERING + "\r\n");

    assertThat(screen.out()).isEqualTo(STEERING + "\r\n");
  }

  @Test
  void aPersonGetsATextWithoutItsControlCharacters() {
    Screen screen = Screen.watched();

    screen.terminal.print(STEERING + "\r\n\tnext");

    assertThat(screen.out()).isEqualTo(HARMLESS + "\n\tnext");
  }

  @Test
  void aLabelIsColouredUnlessNoColorIsSet() {
    Screen coloured = Screen.watched();
    Screen plain = new Screen(true, "", Map.of("NO_COLOR", "1"));

    coloured.terminal.remark("error", "no");
    plain.terminal.remark("error", "no");

    assertThat(coloured.err()).startsWith(Screen.CLEAR_LINE + "\u001b[31merror:\u001b[0m no");
    assertThat(plain.err()).startsWith(Screen.CLEAR_LINE + "error: no");
  }

  @Test
  void aTableAlignsItsColumnsAndKeepsEachRowOnOneLine() {
    Screen screen = Screen.piped("");

    screen.terminal.table(
        List.of(List.of("a", "two\nlines", "end"), List.of("longer", "b"), List.of("c")));

    assertThat(screen.out().lines()).containsExactly("a       two lines  end", "longer  b", "c");
  }

  @Test
  void aQuestionReadsOnlyItsOwnLine() throws IOException {
    Terminal terminal = Screen.piped("één\n\nlast").terminal;

    assertThat(terminal.ask("?")).isEqualTo("één");
    assertThat(terminal.ask("?")).isEmpty();
    assertThat(terminal.ask("?")).isEqualTo("last");
    assertThat(terminal.ask("?")).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"y\n", "YES\r\n", " y"})
  void yesConfirms(String typed) throws IOException {
    Screen screen = Screen.piped(typed);

    screen.terminal.confirm("Erase?");

    assertThat(screen.err()).isEqualTo("Erase? [y/N] ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n", "n\n", "yes please\n"})
  void anyOtherAnswerStopsTheCommand(String typed) {
    assertThatThrownBy(() -> Screen.piped(typed).terminal.confirm("Erase?"))
        .isInstanceOf(Stop.class)
        .hasMessageContaining("--yes");
  }
}

package dev.skillstream.folder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.testbed.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginsTest {
  @TempDir Path root;

  @ParameterizedTest
  @CsvSource({
    "skills/pdf, documents",
    "skills/art, examples",
    "skills/unlisted,",
    "tools/a/skills/deep/one, own-name",
    "tools/a/extra/two, own-name",
    "tools/a/.claude/skills/three,",
    "tools/b/skills/four, listed",
    "plugins/c/skills/five, c",
    "packs/d/skills/six, d"
  })
  void aSkillBelongsToThePluginThatListsOrHoldsIt(String place, String plugin) throws IOException {
    Folders.write(
        root,
        ".claude-plugin/marketplace.json",
        """
        {"metadata": {"pluginRoot": "./tools"}, "plugins": [
          {"name": "documents", "source": "./", "skills": ["./skills/pdf"]},
          {"skills": "./skills/art", "name": "examples", "source": "./"},
          {"name": "other-name", "source": "a"}, {"name": "listed", "source": "b"},
          {"name": "remote", "source": {"source": "github", "repo": "a/b"}}]}
        """,
        "tools/a/.claude-plugin/plugin.json",
        "\uFEFF{\"name\": \"Own Name\", \"author\": {\"name\": \"x\"}, \"skills\": [\"./extra\"]}",
        "plugins/c/.claude-plugin/plugin.json",
        "{\"name\": [");

    assertThat(
            Optional.ofNullable(new Plugins(root).of(root.resolve(place)))
                .map(Plugins.Plugin::name))
        .isEqualTo(Optional.ofNullable(plugin));
  }
}

package dev.skillstream.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.json.Binder;
import dev.skillstream.json.Clearable;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Target;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.skill.Item;
import dev.skillstream.skill.ResourceInput;
import dev.skillstream.skill.SkillPatch;
import dev.skillstream.skill.SkillView;
import dev.skillstream.value.ResourceKind;
import dev.skillstream.vault.VaultView;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;

class CodecTest {
  @Test
  void anAnswerIsPrintedAsTheServerWroteIt() throws IOException {
    Item item =
        new Item(
            "id",
            null,
            "s",
            "n",
            "d",
            "{\"a\":1.10,\"b\":[null]}",
            "{}",
            false,
            null,
            null,
            new VaultView("v", "v", "V", "personal", null, false, true),
            "t",
            "t");
    String written =
        Json.MAPPER.writeValueAsString(
            new SkillView(
                item,
                2,
                null,
                "",
                "",
                List.of(),
                List.of(new Target(TargetType.SKILL, "i", "i", "s", "n", "SKILL.md", null))));
    assertThat(Codec.text(Codec.read(written.getBytes(UTF_8), SkillView.class))).isEqualTo(written);
  }

  @Test
  void aRequestBindsToTheRecordThatItWasMadeFrom() {
    SkillPatch patch =
        new SkillPatch(
            "s",
            null,
            null,
            null,
            Json.object().putNull("kept"),
            null,
            null,
            new Clearable(null),
            new Clearable("x"),
            List.of(
                new ResourceInput(
                    null,
                    "a",
                    ResourceKind.SCRIPT,
                    null,
                    ByteBuffer.wrap(new byte[] {1}),
                    null,
                    null)),
            null);
    assertThat(
            Binder.bind(
                Json.parse(new String(Codec.request(patch), UTF_8)),
                SkillPatch.class,
                Binder.Mode.STRICT))
        .isEqualTo(patch);
  }
}

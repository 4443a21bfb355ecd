package dev.skillstream.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.json.Binder;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Target;
import dev.skillstream.mentions.TargetType;
import dev.skillstream.message.Clearable;
import dev.skillstream.message.Item;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.message.SkillView;
import dev.skillstream.message.VaultView;
import dev.skillstream.value.ResourceKind;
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
            "t",
            null);
    String written =
        Json.MAPPER.writeValueAsString(
            new SkillView(
                item,
                2,
                null,
                "",
                "",
                List.of(),
                List.of(new Target(TargetType.SKILL, "i", "i", "s", "n", "SKILL.md", null)),
                null));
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

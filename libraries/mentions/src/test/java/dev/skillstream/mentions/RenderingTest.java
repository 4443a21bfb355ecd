package dev.skillstream.mentions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class RenderingTest {
  private static final String A = "aaaaaaaa-1111-4222-8333-444455556666";
  private static final String B = "bbbbbbbb-1111-4222-8333-444455556666";
  private static final String R = "cccccccc-1111-4222-8333-444455556666";
  private static final String S = "dddddddd-1111-4222-8333-444455556666";
  private static final Map<String, Target> TARGETS =
      Map.of(
          B, new Target(TargetType.SKILL, B, B, "beta", "Beta", "SKILL.md", null),
          R, new Target(TargetType.RESOURCE, R, B, "beta", "Beta", "references/a b.md", null),
          S, new Target(TargetType.RESOURCE, S, A, "alpha", "Alpha", "scripts/run.sh", "Run [it]"));
  private static final String STORED =
      ids(
          "[[skill:{B}]] [[resource:{S}]] [[resource:{R}]] [x]([[resource:{R}]]#top) [[skill:{A}]]"
              + " \\[[skill:x]]");

  @Test
  void restLinksBySlug() {
    assertThat(render(new LinkStyle()))
        .isEqualTo(
            "[Beta](/skills/beta) [Run \\[it\\]](/skills/alpha/resources/dddddddd) [references/a"
                + " b.md](/skills/beta/resources/cccccccc) [x](/skills/beta/resources/cccccccc#top)"
                + " (unknown skill) [[skill:x]]");
  }

  @Test
  void trpcPlainNamesTargetsInBackticks() {
    assertThat(render(new NameStyle(A, new FolderStyle("alpha", "SKILL.md", "v--", true))))
        .isEqualTo(
            "`Beta` `scripts/run.sh` `references/a b.md for Beta`"
                + " [x](../v--beta/references/a%20b.md#top) `(unknown skill)` [[skill:x]]");
  }

  @Test
  void trpcLinkedAddsHrefs() {
    assertThat(render(new NameStyle(A, null)))
        .startsWith(
            ids(
                "[`Beta`](/vault/skills/{B}?mention=skill%3A{B})"
                    + " [`scripts/run.sh`](/vault/skills/{A}/resources/scripts/run.sh?mention=resource%3A{S})"
                    + " [`references/a b.md for"
                    + " Beta`](/vault/skills/{B}/resources/references/a%20b.md?mention=resource%3A{R})"));
  }

  @Test
  void foldersGetPathsFromTheContainingFile() {
    assertThat(render(new FolderStyle("alpha", "references/x.md", "", true)))
        .startsWith(
            "../../beta/SKILL.md ../scripts/run.sh ../../beta/references/a%20b.md"
                + " [x](../../beta/references/a%20b.md#top)");
  }

  @Test
  void theEditorFormTurnsBackIntoTheStoredOne() {
    String editable = render(new EditorForm(A));
    assertThat(editable).startsWith(ids("[Beta](/vault/skills/{B}?mention=skill:{B})"));
    assertThat(EditorForm.toStorage(editable)).isEqualTo(STORED);
    String absolute = ids("[Beta](https://example.com/vault/skills/{B}?mention=skill:{B})");
    assertThat(EditorForm.toStorage(absolute)).isEqualTo(absolute);
  }

  @Test
  void theNamedFormTurnsBackEvenIfTheTextAlreadyHoldsSuchAName() {
    String stored = "[[@Beta]] " + STORED;
    NamedForm named = NamedForm.of(stored, TARGETS, A);
    assertThat(named.text()).startsWith("[[@Beta]] [[@Beta (2)]] [[@scripts/run.sh]]");
    assertThat(named.toStorage()).isEqualTo(stored);
  }

  @Test
  void aCopyMentionsItsOwnFilesAsDrafts() {
    assertThat(
            Mentions.toDrafts(
                ids("[[resource:{S}]] `[[resource:{S}]]` [[skill:{B}]]"), Map.of(S, "a[1].md")))
        .isEqualTo(ids("[[resource:new:a%5B1%5D.md]] `[[resource:{S}]]` [[skill:{B}]]"));
  }

  private static String render(Style style) {
    return style.render(STORED, Mentions.scan(STORED), TARGETS);
  }

  private static String ids(String text) {
    return text.replace("{A}", A).replace("{B}", B).replace("{R}", R).replace("{S}", S);
  }
}

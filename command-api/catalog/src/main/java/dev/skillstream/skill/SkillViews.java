package dev.skillstream.skill;

import dev.skillstream.mentions.LinkStyle;
import dev.skillstream.mentions.Style;
import dev.skillstream.message.SkillView;
import dev.skillstream.message.SkillView.ResourceView;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Renders a loaded skill as REST gives it. */
public final class SkillViews {
  private SkillViews() {}

  public static SkillView of(Document document) {
    Style style = new LinkStyle();
    List<ResourceView> resources = new ArrayList<>();
    for (Resource resource : document.resources()) {
      Text text = document.texts().get(resource.id());
      resources.add(
          text == null
              ? of(resource, null, null)
              : of(resource, text.value(), document.render(text, style)));
    }
    Skill skill = document.skill();
    return new SkillView(
        Items.of(skill, document.vault()),
        skill.version(),
        skill.header(),
        document.markdown().value(),
        document.render(document.markdown(), style),
        resources,
        List.copyOf(document.targets().values()),
        null);
  }

  static ResourceView of(Resource file, @Nullable String content, @Nullable String rendered) {
    return new ResourceView(
        file.id(),
        file.path(),
        file.kind(),
        file.size(),
        file.contentHash(),
        file.binary(),
        content,
        rendered,
        file.metadata(),
        file.createdAt(),
        file.updatedAt());
  }
}

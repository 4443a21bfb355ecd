@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.skill.Document document
@param java.util.Optional<dev.skillstream.message.DeprecationNote> deprecation
@param dev.skillstream.message.Impact impact
@param dev.skillstream.message.SkillMessages.Retirement wanted
@param String in
@param Preview<dev.skillstream.message.Renamed> preview
@param dev.skillstream.diff.MarkedDiff diff
!{var plan = preview.plan();}
!{var seen = "" + document.skill().version();}
!{var given = new dev.skillstream.message.DeprecationNote(wanted.reason(), wanted.use(), null);}
!{var shown = plan == null && preview.refusal().problems().isEmpty() ? deprecation.orElse(given) : given;}
!{var slug = document.skill().slug();}
!{var title = in.isEmpty() ? "Deprecate " + slug : "Move the references of " + in + " away from " + slug;}
@template.part.page(frame = frame, title = title, content = @`
  <h1>${title}</h1>
  @template.part.deprecated(deprecation.orElse(null))
  @if(impact.usage() != null)<p>${impact.usage().sentence()}.</p>@endif
  @if(in.isEmpty())
    <form class="panel stack">
      <label>Replacement <input name="use" value="${shown.replacedBy()}" placeholder="The slug of the skill to use instead"></label>
      <label>Reason <input name="reason" value="${shown.reason()}"></label>
      <label class="check"><input type="checkbox" name="rewrite" value="true" checked="${Boolean.TRUE.equals(wanted.rewrite())}"> Move this vault's references to the replacement</label>
      <div class="answer">@template.part.refusal(preview.refusal())</div>
      <div class="actions">
        <button name="preview" value="true">Show what changes</button>
        <a class="button" href="${Urls.skill(document.skill().id())}">Cancel</a>
      </div>
    </form>
  @else
    @template.part.refusal(preview.refusal())
  @endif
  @if(plan != null)
    <form class="panel stack" method="post" data-plan>@template.part.rewriting(frame, plan, diff, in.isEmpty() ? "Deprecate" : "Move them to " + plan.slug(), seen)</form>
  @endif
  @if(in.isEmpty())
    <h2>What uses it now</h2>
    @if(impact.references().isEmpty() && impact.unseen().total() == 0)<p class="muted">Nothing refers to it.</p>@endif
    @template.part.references(impact.references(), impact.unseen())
    @if(deprecation.isPresent() && frame.mayWrite())@template.part.action(frame = frame, action = Urls.skill(document.skill().id()) + "/deprecate", label = "Take the deprecation back", name = "clear", value = "true", seen = seen)@endif
  @endif
`)

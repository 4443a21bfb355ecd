@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.skill.Document document
@param String slug
@param Preview<dev.skillstream.message.Renamed> preview
@param dev.skillstream.diff.MarkedDiff diff
@template.part.page(frame = frame, title = "Rename", content = @`
  <h1>Rename ${document.skill().slug()}</h1>
  <form class="panel fields">
    <label>New slug <input name="slug" value="${slug}" required></label>
    <button>Show what changes</button>
    <a class="button" href="${Urls.skill(document.skill().id())}">Cancel</a>
    <div class="answer">@template.part.refusal(preview.refusal())</div>
  </form>
  @if(preview.plan() != null)
    <form class="panel stack" method="post" data-plan>
      <input type="hidden" name="slug" value="${slug}">
      @template.part.rewriting(frame, preview.plan(), diff, "Rename to " + slug)
    </form>
  @endif
`)

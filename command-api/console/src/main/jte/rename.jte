@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.skill.Document document
@param String slug
@param String fault
@param java.util.List<dev.skillstream.message.Renamed> planned
@template.part.page(frame = frame, title = "Rename", content = @`
  <h1>Rename ${document.skill().slug()}</h1>
  @if(!fault.isEmpty())<p class="alert" role="alert">${fault}</p>@endif
  <form class="toolbar">
    <input name="slug" value="${slug}" aria-label="New slug" placeholder="New slug" required>
    <button>Show what changes</button>
    <a class="button" href="${Urls.skill(document.skill().id())}">Cancel</a>
  </form>
  @for(var plan : planned)
    <form class="panel stack" method="post">
      @template.part.csrf(frame)
      <input type="hidden" name="slug" value="${slug}">
      <p>References that change: ${plan.references()}. Other skills that change: ${plan.skills()}.</p>
      @template.part.rewriting(plan)
      <div class="actions">@template.part.submit(frame, "Rename to " + slug)</div>
    </form>
  @endfor
`)

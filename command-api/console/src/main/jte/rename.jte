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
      <input type="hidden" name="plan" value="${plan.plan()}">
      <p>Named references that change: ${plan.references()}. Other skills that change: ${plan.skills()}.</p>
      @for(var warning : plan.warnings())<p class="alert" role="alert">${warning}</p>@endfor
      @template.part.diff(plan.diff())
      @if(!plan.left().isEmpty())
        <fieldset>
          <legend>These may mean something else, and stay as they are unless you tick them</legend>
          <ul class="plain">
            @for(var place : plan.left())
              <li><label><input type="checkbox" name="also" value="${place.id()}"> ${place.place()}@if(place.doubtful()) (probably a reference)@endif: <code>${place.text()}</code></label></li>
            @endfor
          </ul>
        </fieldset>
      @endif
      <div class="actions"><button class="primary">Rename to ${slug}</button></div>
    </form>
  @endfor
`)

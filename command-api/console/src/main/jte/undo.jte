@import dev.skillstream.console.Urls
@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.VaultView vault
@param Integer sequence
@param java.util.List<dev.skillstream.message.HistoryMessages.Undone> planned
@param java.util.List<dev.skillstream.message.Failure> refusals
!{var activity = Urls.vault(vault.slug()) + "/activity";}
@template.part.page(frame = frame, title = "Undo", content = @`
  <h1>Undo command ${sequence}</h1>
  @for(var refusal : refusals)
    <p class="alert" role="alert">${refusal.getMessage()}</p>
    <p><a class="button" href="${activity}">Back to the activity</a></p>
  @endfor
  @for(var plan : planned)
    <form class="panel stack" method="post">
      @template.part.csrf(frame)
      <p>${plan.undone().actorName()} ${plan.undone().summary()} <span class="muted">@template.part.time(plan.undone().time())</span></p>
      !{var impact = plan.effect().impact();}
      @if(!impact.references().isEmpty() || impact.unseen().total() > 0)
        <p class="alert" role="alert">Undoing it takes away what these refer to:</p>
        @template.part.references(impact.references(), impact.unseen())
      @endif
      @template.part.diff(plan.diff())
      <div class="actions">@template.part.submit(frame, "Undo")<a class="button" href="${activity}">Cancel</a></div>
    </form>
  @endfor
`)

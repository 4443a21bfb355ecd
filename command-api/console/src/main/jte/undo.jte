@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.message.VaultView vault
@param Integer sequence
@param Preview<dev.skillstream.message.HistoryMessages.Undone> preview
@param dev.skillstream.diff.MarkedDiff diff
!{var activity = Urls.vault(vault.slug()) + "/activity";}
!{var plan = preview.plan();}
@template.part.page(frame = frame, title = "Undo", content = @`
  <h1>Undo command ${sequence}</h1>
  @if(plan == null)
    @template.part.refusal(preview.refusal())
    <p><a class="button" href="${activity}">Back to the activity</a></p>
  @else
    <form class="panel stack" method="post">
      @template.part.guard(frame)
      <div class="head pinned">
        <span>${plan.undone().actorName()} ${plan.undone().summary()} <span class="muted">@template.part.time(plan.undone().time())</span></span>
        <div class="actions">@template.part.submit(frame, "Undo")<a class="button" href="${activity}">Cancel</a></div>
      </div>
      <div class="answer"></div>
      !{var impact = plan.effect().impact();}
      @if(!impact.references().isEmpty() || impact.unseen().total() > 0)
        <p class="alert" role="alert">Undoing it takes away what these refer to:</p>
        @template.part.references(impact.references(), impact.unseen())
      @endif
      @template.part.diff(diff)
    </form>
  @endif
`)

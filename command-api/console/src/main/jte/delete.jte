@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.skill.Document document
@param String file
@param String seen
@param dev.skillstream.message.Impact impact
!{var count = impact.breaking().size() + impact.unseen().total();}
@template.part.page(frame = frame, title = "Delete", content = @`
  <form class="panel stack" method="post">
    <h1>Delete ${file.isEmpty() ? document.skill().name() : file}?</h1>
    @template.part.guard(frame, seen)
    @if(count == 0)
      <p>No reference would break.</p>
    @else
      <p class="alert">${count} ${count == 1 ? "reference" : "references"} would break, as listed below.</p>
    @endif
    @if(!impact.complete())<p class="alert">This list is not complete: it is too long, or some texts are still being indexed.</p>@endif
    @if(impact.usage() != null)<p class="${impact.usage().skill().uses() > 0 ? "alert" : "muted"}">${impact.usage().sentence()}.</p>@endif
    <p class="muted">The history keeps it, and can bring it back.
      @if(count > 0 && file.isEmpty())To give its users time to move, <a href="${Urls.skill(document.skill().id())}/deprecate">deprecate it</a> first.@endif
    </p>
    <div class="actions">@template.part.submit(frame, "Delete", "primary danger")<a class="button" href="${Urls.skill(document.skill().id())}">Cancel</a></div>
    <div class="answer"></div>
    @template.part.references(impact.references(), impact.unseen())
  </form>
`)

@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.skill.Document document
@param String file
@param java.util.List<dev.skillstream.message.BrokenLink> broken
@param java.util.List<dev.skillstream.message.NamedReference> named
@param Integer count
@template.part.page(frame = frame, title = "Delete", content = @`
  <form class="card stack" method="post">
    <h1>Delete ${file.isEmpty() ? document.skill().name() : file}?</h1>
    @template.part.csrf(frame)
    @if(count == 0)
      <p>No mention would break.</p>
    @else
      <p class="alert">Mentions would break in ${count} ${count == 1 ? "place" : "places"}:</p>
      <ul class="plain">@for(var mention : broken)<li>@template.part.end(mention.source())</li>@endfor</ul>
    @endif
    @if(!named.isEmpty())
      <p class="alert">These skills name it, and would send their readers nowhere:</p>
      @template.part.named(named, false)
    @endif
    <p class="muted">The history keeps it, and can bring it back.</p>
    <div class="actions"><button class="danger">Delete</button><a class="button" href="${Urls.skill(document.skill().id())}">Cancel</a></div>
  </form>
`)

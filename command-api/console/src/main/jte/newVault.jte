@param dev.skillstream.console.Frame frame
@template.part.page(frame = frame, title = "New team vault", content = @`
  <form class="card stack" method="post" action="/account/vaults">
    <h1>New team vault</h1>
    <p class="muted">A team vault has members, whom you invite. You will be its owner.</p>
    @template.part.guard(frame)
    <label>Name <input name="name" placeholder="Platform team" data-fills-slug></label>
    <label>Slug <input name="slug" required placeholder="platform-team"></label>
    <label class="check"><input type="checkbox" name="secrets" value="refuse" checked> Refuse texts that hold secrets</label>
    <div class="actions"><button class="primary">Create a team vault</button></div>
  </form>
`)

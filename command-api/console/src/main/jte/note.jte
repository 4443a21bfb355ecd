@param dev.skillstream.console.Frame frame
@param dev.skillstream.write.Doubts doubts
@param String action
@param String sourceId
@param String targetId
@param String kind
@param String note
@template.part.page(frame = frame, title = "Add a link", content = @`
  <form class="card stack" method="post" action="${action}">
    <h1>Add a link</h1>
    @template.part.csrf(frame)
    <input type="hidden" name="sourceId" value="${sourceId}">
    <input type="hidden" name="targetId" value="${targetId}">
    <label>Kind <input name="kind" value="${kind}" required></label>
    <label>Note <input name="note" value="${note}"></label>
    @if(frame.proposal() != null)
      <input type="hidden" name="propose" value="true">
      <input type="hidden" name="title" value="${frame.proposal()}">
    @endif
    <div class="actions"><button class="primary">${frame.proposal() == null ? "Add" : "Propose"} the link</button></div>
    @template.part.doubts(frame = frame, doubts = doubts, mayAllow = false)
  </form>
`)

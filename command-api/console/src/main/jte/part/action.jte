@param dev.skillstream.console.Frame frame
@param String action
@param String label
@param String name = ""
@param String value = ""
@param String question = ""
@param String seen = ""
@param String style = ""
<form class="inline" method="post" action="${action}" data-confirm="${question}">
  @template.part.guard(frame, seen)
  <button class="small ${style}" name="${name}" value="${value}">${label}</button>
</form>

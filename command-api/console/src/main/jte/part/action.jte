@param dev.skillstream.console.Frame frame
@param String action
@param String label
@param String name = ""
@param String value = ""
@param String question = ""
<form class="inline" method="post" action="${action}" data-confirm="${question}">
  @template.part.csrf(frame)
  <button class="quiet" name="${name}" value="${value}">${label}</button>
</form>

@param dev.skillstream.console.Frame frame
@param java.util.Map<String, dev.skillstream.message.Item> choices
@template.part.page(frame = frame, title = "Which one?", content = @`
  <h1>Several of your vaults have this skill</h1>
  <div class="panel">
    @for(var choice : choices.entrySet())
      <a class="hit" href="${choice.getKey()}"><strong>${choice.getValue().name()}</strong> in ${choice.getValue().vault().name()}</a>
    @endfor
  </div>
`)

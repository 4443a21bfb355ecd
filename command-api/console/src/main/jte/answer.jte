@param dev.skillstream.console.Frame frame
@param String part
@param java.util.Map<String, java.util.List<String>> input
@template.part.page(frame = frame, title = "Not done yet", content = @`
  <h1>Not done yet</h1>
  <form class="panel stack" method="post">
    @for(var field : input.entrySet())
      @if(!field.getKey().equals("choice"))@for(var value : field.getValue())<input type="hidden" name="${field.getKey()}" value="${value}">@endfor@endif
    @endfor
    $unsafe{part}
    <p>Go back to change your input.</p>
  </form>
`)

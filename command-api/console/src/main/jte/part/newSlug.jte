@param java.util.List<dev.skillstream.message.NamedReference> references
@param String rename
@param String earlier
<div class="alert" role="alert" id="new-slug">
  <strong>Not saved yet.</strong> Other skills name this one. The editor does not rewrite their texts, so a new slug may break these references:
  <ul>
    @for(var reference : references.stream().limit(10).toList())<li>${reference.place()}</li>@endfor
    @if(references.size() > 10)<li>and more</li>@endif
  </ul>
  <p>To keep them, save with the old slug, and then use <a href="${rename}">Rename</a>, which rewrites them.</p>
  <div class="actions"><button class="danger" name="choice" value="breaks=seen${earlier}">Change the slug anyway</button></div>
</div>

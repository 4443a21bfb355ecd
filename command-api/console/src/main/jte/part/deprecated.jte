@param dev.skillstream.message.DeprecationNote note
@param String verb = "is"
@if(note != null)
  <p class="alert" id="deprecated">This skill ${verb} deprecated@if(note.reason() != null): ${note.reason()}@else.@endif
    @if(note.replacedBy() != null)<br>Use <a href="${dev.skillstream.console.Urls.named(note.replacedBy())}">${note.replacedBy()}</a> instead.@endif
    @if(note.deletedReplacement() != null)<br>Its replacement ${note.deletedReplacement()} has been deleted.@endif
  </p>
@endif

@param dev.skillstream.message.Renamed plan
<input type="hidden" name="plan" value="${plan.plan()}">
@for(var warning : plan.warnings())<p class="alert" role="alert">${warning}</p>@endfor
@template.part.diff(plan.diff())
@if(!plan.left().isEmpty())
  <fieldset>
    <legend>These may mean something else, and stay as they are unless you tick them</legend>
    <ul class="plain">
      @for(var place : plan.left())
        <li><label><input type="checkbox" name="also" value="${place.id()}"> ${place.place()}@if(place.doubtful()) (probably a reference)@endif: <code>${place.text()}</code></label></li>
      @endfor
    </ul>
  </fieldset>
@endif

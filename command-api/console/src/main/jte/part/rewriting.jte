@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.Renamed plan
@param dev.skillstream.diff.MarkedDiff diff
@param String label
@param String seen = ""
@template.part.guard(frame, seen)
<input type="hidden" name="plan" value="${plan.plan()}">
<div class="head pinned">
  <span>It rewrites ${dev.skillstream.report.Wording.count(plan.references(), "reference")}, and changes ${dev.skillstream.report.Wording.count(plan.skills(), "other skill")}.</span>
  <div class="actions">@template.part.submit(frame, label)</div>
</div>
<div class="answer"></div>
@for(var warning : plan.warnings())<p class="alert" role="alert">${warning}</p>@endfor
@template.part.diff(diff)
@if(!plan.left().isEmpty())
  <fieldset>
    <legend>These may mean something else, and stay as they are unless you tick them</legend>
    <ul class="plain">
      @for(var place : plan.left())
        <li class="choice">
          <input type="checkbox" id="also-${place.id()}" name="also" value="${place.id()}">
          <div>
            <label for="also-${place.id()}">${place.text()}</label>
            <a class="place" href="${dev.skillstream.console.Urls.place(frame.vault(), place.place())}">${place.place()}</a>@if(place.doubtful()) <span class="tag manual">probably a reference</span>@endif
          </div>
        </li>
      @endfor
    </ul>
  </fieldset>
@endif

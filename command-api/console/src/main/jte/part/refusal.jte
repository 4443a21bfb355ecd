@param dev.skillstream.console.Refusal refusal
@if(!refusal.problems().isEmpty())
  <div class="alert" role="alert" id="problems">
    @for(var problem : refusal.problems())
      <div data-field="${problem.field()}">
        @if(problem.line() != null)<button type="button" class="quiet" data-line="${problem.line()}">Line ${problem.line()}</button>:@endif
        <span class="problem">@template.part.words(problem.message())@if(problem.mention() != null): <code>${problem.mention()}</code>@endif
          @if(problem.fix() != null)<br>@template.part.words(problem.fix()).@endif</span>
      </div>
    @endfor
  </div>
@endif

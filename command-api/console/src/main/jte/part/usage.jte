@import dev.skillstream.console.UsageChart
@param dev.skillstream.message.UsageMessages.UsageReport usage
@param int present
!{var sums = usage.items().get(0);}
<section id="usage">
  <h2>Use in 30 days</h2>
  <p>${UsageChart.uses(sums.uses())}@if(sums.people() > 0) by ${UsageChart.people(sums.people())}@endif <span class="muted">(${sums.traces()})</span></p>
  @if(sums.uses() > 0)@template.part.chart(UsageChart.of(usage.days()))@endif
  <ul class="plain muted">
    @for(var version : usage.versions())
      @if(version.uses() > 0 && version.version() != 0 && version.version() != present)
        <li>Version ${version.version()}, an older one: ${UsageChart.uses(version.uses())}@if(version.people() > 0) by ${UsageChart.people(version.people())}@endif</li>
      @endif
    @endfor
  </ul>
</section>

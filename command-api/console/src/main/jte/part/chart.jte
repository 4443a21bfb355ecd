@import dev.skillstream.console.UsageChart
@param UsageChart chart
!{var most = "Up to " + UsageChart.uses(chart.most()) + " a " + chart.unit();}
!{var first = chart.bars().get(0).firstDay().toString();}
<figure class="chart">
  <figcaption class="muted">${most}</figcaption>
  <svg viewBox="0 0 ${chart.bars().size() * 10} 100" preserveAspectRatio="none" role="img" aria-label="${most} since ${first}, and ${UsageChart.uses(chart.bars().get(chart.bars().size() - 1).uses())} in the latest ${chart.unit()}">
    @for(int index = 0; index < chart.bars().size(); index++)
      !{var bar = chart.bars().get(index);}
      <rect x="${index * 10 + 1}" y="${100 - chart.heightOf(bar)}" width="8" height="${chart.heightOf(bar)}"><title>${chart.daysPerBar() == 1 ? "" : "Week from "}${bar.firstDay().toString()}: ${UsageChart.uses(bar.uses())}</title></rect>
    @endfor
  </svg>
  <div class="axis muted" aria-hidden="true"><span>${first}</span><span>today</span></div>
</figure>

@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.message.VaultView vault
@param dev.skillstream.metering.VaultOverview overview
@param java.util.List<OverviewPages.Section> sections
!{int shown = 8;}
!{int most = 1_000;}
!{var home = Urls.vault(vault.slug());}
!{var counted = overview.firstDay() != null;}
@template.part.page(frame = frame, title = "Overview", content = @`
  @template.part.vaultHead(frame, vault, "/overview")
  <nav class="figures" aria-label="Figures">
    <a class="panel" href="${home}"><strong>${overview.skills()}</strong> ${overview.skills() == 1 ? "skill" : "skills"}</a>
    @if(counted)
      <a class="panel" href="#used"><strong>${overview.mostUsed().size()}</strong> used in 30 days</a>
      <a class="panel" href="#unused"><strong>${overview.unused().size()}</strong> unused</a>
    @endif
    <a class="panel" href="#stale"><strong>${overview.stale().size()}</strong> stale</a>
    <a class="panel" href="#broken"><strong>${overview.broken().size()}</strong> with broken references</a>
    <a class="panel" href="#deprecated"><strong>${overview.deprecated().size()}</strong> deprecated</a>
  </nav>
  <section class="panel" aria-labelledby="over-time">
    <h2 id="over-time">Use over time</h2>
    @if(counted)
      @template.part.chart(UsageChart.of(overview.days()))
    @elseif(overview.counting())
      <p class="muted">No use has been counted yet. An agent's reads over MCP count by themselves. Installed skills count once the agent has a hook that runs <code>skillstream usage record</code>.</p>
    @else
      <p class="muted">Uses are not counted, since the server runs with <code>--usage off</code>.</p>
    @endif
  </section>
  <div class="rankings">
    @for(var section : sections)
      !{int size = section.lines().size();}
      <section class="panel ranking" id="${section.id()}" aria-labelledby="${section.id()}-title">
        <h2 id="${section.id()}-title">${section.title()}</h2>
        <p class="muted">${section.about()}</p>
        @template.part.ranked(section.lines().subList(0, Math.min(shown, size)))
        @if(size > 0 && !section.more().isEmpty())
          <p><a href="${section.more()}">${size > shown ? "All " + size : "Details"}</a></p>
        @elseif(size > shown)
          <details>
            <summary>${size > most ? "More, up to the first " + most + " of " + size : "The other " + (size - shown)}</summary>
            @template.part.ranked(section.lines().subList(shown, Math.min(most, size)))
          </details>
        @endif
      </section>
    @endfor
  </div>
`)

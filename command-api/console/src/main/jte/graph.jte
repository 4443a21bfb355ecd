@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.VaultView vault
@param java.util.List<dev.skillstream.query.Skill> centre
@template.part.page(frame = frame, title = "Graph", content = @`
  @for(var skill : centre)
    <div class="head"><h1>${skill.name()}</h1></div>
    @template.part.skillTabs(skill.id(), "/graph")
  @else
    @template.part.vaultHead(frame, vault, "/graph")
  @endfor
  <div class="toolbar">
    <input id="find" type="search" placeholder="Find in the graph" aria-label="Find in the graph">
    @if(!centre.isEmpty())
      <select id="depth" aria-label="How many links away"><option value="1">1 link away</option><option value="2" selected>2 links away</option><option value="3">3 links away</option></select>
    @endif
    <label class="check"><input id="named" type="checkbox" checked> Named references</label>
    <select id="size" aria-label="Size of the circles"><option value="links">Size by incoming links</option><option value="use">Size by use in 30 days</option></select>
    <button id="zoom-in" aria-label="Zoom in">+</button>
    <button id="zoom-out" aria-label="Zoom out">−</button>
    <button id="fit">Fit</button>
  </div>
  <div class="timeline">
    <button id="play">Replay</button>
    <input id="time" type="range" min="1" max="1" value="1" aria-label="Point in time" autocomplete="off">
    <output id="moment" class="clip"></output>
  </div>
  <svg id="graph" class="panel" role="group" aria-label="Link graph" data-vault="${vault.id()}" data-skill="${centre.isEmpty() ? "" : centre.get(0).id()}"></svg>
  <p class="legend">
    <span id="status" role="status">Loading…</span>
    <span><span class="key"></span> mention</span>
    <span><span class="key manual"></span> manual link</span>
    <span><span class="key named"></span> named reference</span>
    <span>A name opens its page; a circle with a number unfolds its files.</span>
  </p>
  <script src="/assets/d3.js"></script>
  <script type="module" src="/assets/graph.js"></script>
`)

@import dev.skillstream.mentions.FilePaths
@param dev.skillstream.console.Frame frame
@param dev.skillstream.share.Shares.Opened share
@param dev.skillstream.message.Bundle.Entry skill
@param String base
@param String url
@param String path
@param java.util.List<String> paths
@param String html
@param String text
!{var folder = share.folders().get(skill.id());}
@template.part.page(frame = frame, title = skill.name(), content = @`
  <h1>${skill.name()} @if(!path.equals("SKILL.md"))<span class="path muted">${path}</span>@endif</h1>
  <p class="lead">${skill.description()}</p>
  <div class="notice">
    <span>Install ${share.bundle().skills().size() == 1 ? "it" : "all " + share.bundle().skills().size() + " skills of this link"}</span>
    @template.part.copy("The command that installs it", "npx skills add " + url + " --skill '*'")
  </div>
  <div class="columns">
    <article class="markdown panel">
      $unsafe{html}@if(!text.isEmpty())<pre tabindex="0">${text}</pre>@endif
      <p class="muted"><a href="${base}/raw/${folder}/${FilePaths.urlEncoded(path)}">Download ${path}</a></p>
    </article>
    <aside>
      <section id="skills">
        <h2>In this link</h2>
        <ul class="plain">
          @for(var other : share.bundle().skills())
            <li><a href="${base}/resources/${share.folders().get(other.id())}/SKILL.md">${other.slug()}</a> <span class="muted">${other.why()}</span></li>
          @endfor
        </ul>
      </section>
      <section id="files">
        <h2>Files</h2>
        <ul class="plain">@for(var file : paths)<li><a class="path" href="${base}/resources/${folder}/${FilePaths.urlEncoded(file)}">${file}</a></li>@endfor</ul>
      </section>
      <p class="muted">@if(share.share().live())This link follows changes.@else As of @template.part.time(share.share().createdAt()).@endif Read a skill before you install it: it may run scripts.</p>
    </aside>
  </div>
`)

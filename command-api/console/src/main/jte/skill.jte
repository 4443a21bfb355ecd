@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.skill.Document document
@param String html
@param java.util.List<Relation> out
@param java.util.List<Relation> in
@param dev.skillstream.message.Impact impact
@param java.util.List<dev.skillstream.message.BrokenReferences> broken
@param java.util.Optional<dev.skillstream.message.DeprecationNote> deprecation
@param dev.skillstream.message.UsageMessages.UsageReport usage
@param Boolean cut
@param java.util.List<String> warnings
!{var skill = document.skill();}
!{var base = Urls.skill(skill.id());}
@template.part.page(frame = frame, title = skill.name(), content = @`
  <div class="head">
    <h1>${skill.name()}</h1>
    <div class="actions">
      @if(frame.mayChange())<a class="button primary" href="${base}/edit">${frame.mayWrite() ? "Edit" : "Propose an edit"}</a>@endif
      @if(frame.mayManage(document.vault()))<a class="button" href="${Urls.vault(document.vault().slug())}/shares?skill=${skill.slug()}">Share</a>@endif
      @if(!frame.readOnly())<a class="button" href="${base}/duplicate">${document.vault().isReadOnly() ? "Copy to my vault" : "Duplicate"}</a>@endif
      @if(frame.mayChange())
        <a class="button" href="${base}/rename">${frame.mayWrite() ? "Rename" : "Propose to rename"}</a>
        <a class="button" href="${base}/deprecate">${frame.mayWrite() ? "Deprecate" : "Propose to deprecate"}</a>
        <a class="button danger" href="${base}/delete">${frame.mayWrite() ? "Delete" : "Propose to delete"}</a>
      @endif
    </div>
  </div>
  @for(var warning : warnings)<p class="alert" role="alert">${warning}</p>@endfor
  @template.part.deprecated(deprecation.orElse(null))
  @template.part.broken(broken, frame.mayWrite() ? frame : null)
  <p class="lead">${skill.description()}</p>
  <p class="muted">${document.vault().slug()}/${skill.slug()} · version ${skill.version()} · @template.part.time(skill.updatedAt())</p>
  @template.part.skillTabs(skill.id(), "")
  @template.part.links(frame, document, skill.id(), out, in, impact.unseen())
  @if(cut)<p class="muted">There are more links; <code>skillstream references</code> lists them all.</p>@endif
  <div class="columns">
    <article class="markdown panel">$unsafe{html}@if(html.isBlank())<p class="muted">This skill has no text.</p>@endif</article>
    <aside>
      @if(usage.firstDay() != null)@template.part.usage(usage, skill.version())@endif
      <section id="files">
        <h2>Files</h2>
        <ul class="plain">
          <li><a class="path" href="${Urls.lines(skill.id(), "SKILL.md")}">SKILL.md</a></li>
          @for(var resource : document.resources())
            <li><a class="path" href="${Urls.file(skill.id(), resource.path())}">${resource.path()}</a></li>
          @endfor
        </ul>
        @if(frame.mayChange())<a class="button small" href="${base}/edit?file=">${frame.mayWrite() ? "Add" : "Propose"} a file</a>@endif
      </section>
    </aside>
  </div>
`)

@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.skill.Document document
@param dev.skillstream.query.Resource resource
@param String form
@param String content
@param java.util.List<Relation> out
@param java.util.List<Relation> in
!{var base = Urls.skill(resource.skillId());}
!{var raw = Urls.raw(resource.skillId(), resource.path());}
@template.part.page(frame = frame, title = resource.path(), content = @`
  <div class="head">
    <h1><a href="${base}">${document.skill().name()}</a> / ${resource.path()}</h1>
    <div class="actions">
      @if(frame.mayChange() && document.texts().containsKey(resource.id()))
        <a class="button primary" href="${base}/edit?file=${Urls.query(resource.path())}">${frame.mayWrite() ? "Edit" : "Propose an edit"}</a>
      @endif
      <a class="button" href="${raw}">Download</a>
      @if(frame.mayChange())<a class="button danger" href="${base}/delete?file=${Urls.query(resource.path())}">${frame.mayWrite() ? "Delete" : "Propose to delete"}</a>@endif
    </div>
  </div>
  <p class="muted">${resource.kind()} · ${String.format("%,d", resource.size())} bytes · @template.part.time(resource.updatedAt())@if(document.texts().containsKey(resource.id())) · <a href="${Urls.lines(resource.skillId(), resource.path())}">Numbered lines</a>@endif</p>
  @template.part.links(frame, document, resource.id(), out, in)
  <article class="markdown panel">
    @if(form.equals("markdown"))
      $unsafe{content}
    @elseif(form.equals("image"))
      <img src="${raw}" alt="${resource.path()}">
    @elseif(form.equals("text"))
      <pre tabindex="0">${content}</pre>
    @else
      <p class="muted">This file is binary or large, so it is not shown. <a href="${raw}">Download it</a>.</p>
    @endif
  </article>
`)

@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.skill.Document document
@param dev.skillstream.query.Resource resource
@param String form
@param String content
@param java.util.List<LinkGroup> out
@param java.util.List<LinkGroup> in
!{var base = Urls.skill(resource.skillId());}
!{var raw = Urls.raw(resource.skillId(), resource.path());}
@template.part.page(frame = frame, title = resource.path(), content = @`
  <div class="head">
    <h1><a href="${base}">${document.skill().name()}</a> / ${resource.path()}</h1>
    <div class="actions">
      @if(frame.mayChange() && document.texts().containsKey(resource.id()))
        <a class="button primary" href="${base}/edit?file=${Urls.query(resource.path())}">Edit</a>
      @endif
      <a class="button" href="${raw}">Download</a>
      @if(frame.mayChange())<a class="button danger" href="${base}/delete?file=${Urls.query(resource.path())}">Delete</a>@endif
    </div>
  </div>
  <p class="muted">${resource.kind()} · ${String.format("%,d", resource.size())} bytes · @template.part.time(resource.updatedAt())</p>
  <div class="columns">
    <article class="markdown panel">
      @if(form.equals("markdown"))
        $unsafe{content}
      @elseif(form.equals("image"))
        <img src="${raw}" alt="${resource.path()}">
      @elseif(form.equals("text"))
        <pre>${content}</pre>
      @else
        <p class="muted">This file is binary or large, so it is not shown. <a href="${raw}">Download it</a>.</p>
      @endif
    </article>
    <aside>@template.part.links(frame, document, resource.id(), out, in)</aside>
  </div>
`)

@param dev.skillstream.message.Commit source
@if(source != null)<span class="muted clip"><code>${source.commit().substring(0, 8)}</code> ${source.subject()} · ${source.author()}, @template.part.time(source.authoredAt())</span>@endif

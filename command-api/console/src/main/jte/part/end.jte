@import dev.skillstream.console.Urls
@param dev.skillstream.message.End end
<a href="${Urls.of(end)}">${end.name()}@if(end.path() != null)<span class="path"> / ${end.path()}</span>@endif</a>
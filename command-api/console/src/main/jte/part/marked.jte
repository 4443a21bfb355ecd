@param String text
@param java.util.List<String> words
@for(var part : dev.skillstream.search.Highlights.in(text, words))@if(part.matches())<mark>${part.text()}</mark>@else${part.text()}@endif@endfor
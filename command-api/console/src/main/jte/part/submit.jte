@param dev.skillstream.console.Frame frame
@param String label
@param String style = "primary"
@if(frame.mayWrite())<button class="${style}">${label}</button>@endif
@template.part.propose(frame)

@import dev.skillstream.console.*
@param Frame frame
@param String title
@param gg.jte.Content content
<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${title} · Skillstream</title>
  <link rel="icon" href="/assets/icon.svg">
  <link rel="stylesheet" href="/assets/console.css">
  <script type="module" src="/assets/console.js"></script>
</head>
<body>
<a class="skip" href="#main">Skip to the content</a>
<header class="top">
  <a class="brand" href="/"><img src="/assets/icon.svg" alt="" width="22" height="22">Skillstream</a>
  @if(!frame.user().isEmpty())
    <nav aria-label="Vaults">
      @for(var vault : frame.vaults())
        <a href="${Urls.vault(vault.slug())}" aria-current="${vault.slug().equals(frame.vault()) ? "true" : "false"}">${vault.name()}</a>
      @endfor
    </nav>
    <form class="search" action="/search" role="search">
      <input id="search" name="q" type="search" placeholder="Search skills  ( / )" aria-label="Search skills" autocomplete="off">
      <div id="suggestions" class="popup" hidden></div>
    </form>
    <a href="/account">Account@if(frame.invitations() > 0) <span class="tag manual">${frame.invitations()} ${frame.invitations() == 1 ? "invitation" : "invitations"}</span>@endif</a>
    @if(frame.admin())<a href="/users">Users</a>@endif
    <form method="post" action="/sign-out">
      @template.part.csrf(frame)
      <button class="quiet">Sign out ${frame.user()}</button>
    </form>
  @endif
</header>
<main id="main">
${content}
</main>
</body>
</html>

@import dev.skillstream.console.*
@param Frame frame
@param String title
@param gg.jte.Content content
@param String styles = ""
<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${title} · Skillstream</title>
  <link rel="icon" href="/assets/icon.svg">
  @if(!styles.isEmpty())<link rel="stylesheet" href="${styles}">@endif
  <link rel="stylesheet" href="/assets/console.css">
  <script type="module" src="/assets/console.js"></script>
</head>
<body data-user="${frame.user()}">
<a class="skip" href="#main">Skip to the content</a>
<header class="top">
  <a class="brand" href="/"><img src="/assets/icon.svg" alt="" width="22" height="22">Skillstream</a>
  @if(!frame.user().isEmpty())
    <details class="menu" id="switcher">
      <summary><span class="clip">${frame.vaultName()}</span></summary>
      <nav class="popup" aria-label="Vaults">
        @for(var vault : frame.vaults())
          <a class="hit" href="${Urls.vault(vault.slug())}" aria-current="${vault.slug().equals(frame.vault()) ? "true" : "false"}">${vault.name()} <span class="muted">${vault.slug()}</span></a>
        @endfor
        @if(frame.mayCreateVaults())<a class="hit last" href="/account/vaults">New team vault</a>@endif
      </nav>
    </details>
    <form class="search" action="/search" role="search">
      <input id="search" name="q" type="search" value="${frame.query()}" placeholder="Search skills  ( / )" aria-label="Search skills" autocomplete="off">
      <div id="suggestions" class="popup" hidden></div>
    </form>
    <a href="/account">Account@if(frame.invitations() > 0) <span class="tag manual">${frame.invitations()} ${frame.invitations() == 1 ? "invitation" : "invitations"}</span>@endif</a>
    @if(frame.admin())<a href="/users">Users</a>@endif
    <form method="post" action="/sign-out">
      @template.part.guard(frame)
      <button class="quiet">Sign out<span class="roomy"> ${frame.user()}</span></button>
    </form>
  @endif
</header>
<main id="main">
!{var flash = frame.flash();}
@if(!flash.text().isEmpty())
  <div id="flash" class="notice" role="status" tabindex="-1">
    <div class="head"><span>${flash.text()}@if(!flash.secret().isEmpty()) It is shown only this once.@endif</span>@if(!flash.undo().isEmpty())<a class="button small" href="${flash.undo()}">Undo</a>@endif</div>
    @if(!flash.secret().isEmpty())@template.part.copy("The secret", flash.secret(), "secret")@endif
    @if(!flash.warning().isEmpty())<p class="alert">${flash.warning()}</p>@endif
  </div>
@endif
${content}
</main>
</body>
</html>

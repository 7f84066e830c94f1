@param DashboardRequest request
@param String section
@param String title
@param boolean live = false
@param gg.jte.Content content
<%-- A live page has a #live element, which is refreshed together with the banners. --%>
!{PageBanner flashMessage = DashboardRequest.isPoll(request.serverRequest()) ? null : request.session().takeFlashMessage();}
<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <meta name="htmx-config" content='{"allowEval": false, "allowScriptTags": false, "includeIndicatorStyles": false, "attributesToSettle": [], "historyEnabled": false, "timeout": 30000, "responseHandling": [{"code": "...", "swap": true, "ignoreTitle": true}]}'>
  <title>${title} · ${request.statusPoller().namespace()} · ratectl</title>
  <link rel="icon" href="/assets/icon.svg">
  <link rel="stylesheet" href="/assets/base.css">
  <link rel="stylesheet" href="/assets/pages.css">
  <script defer src="/assets/htmx.js"></script>
  <script defer src="/assets/dashboard.js"></script>
</head>
<body>
  <a class="skip" href="#main">Skip to the content</a>
  <header class="top">
    <div>
      <span class="row">
        <span class="brand">@template.brand()</span>
        <span class="tag" title="Namespace">${request.statusPoller().namespace()}</span>
      </span>
      <nav aria-label="Pages">
        @template.tab(path = "/", name = "Overview", section = section)
        @template.tab(path = "/callers", name = "Callers", section = section)
        @template.tab(path = "/blocks", name = "Blocks", section = section)
        @template.tab(path = "/rules", name = "Rules", section = section)
        @template.tab(path = "/history", name = "History", section = section)
        @template.tab(path = "/audit", name = "Audit", section = section)
        @template.tab(path = "/explain", name = "Explain", section = section)
      </nav>
      <div class="row">
        <span id="pause-or-resume">
          @if(request.statusPoller().enforcedIncidents().pause().isPresent())
            <a id="to-resume" class="button small" href="/resume">Resume…</a>
          @else
            <a id="to-pause" class="button small stop" href="/pause">Pause…</a>
          @endif
        </span>
        <form method="post" action="/sign-out">
          @template.csrf(request)
          <button class="small">Sign out</button>
        </form>
      </div>
    </div>
  </header>
  <main id="main" tabindex="-1">
    <p id="lost" class="banner bad" role="alert" hidden><strong>The gateway is not responding.</strong> This page is out of date.</p>
    <div id="status">
      @for(PageBanner banner : request.statusPoller().banners())
        @template.banner(banner = banner, role = "alert")
      @endfor
    </div>
    @if(flashMessage != null)
      @template.banner(banner = flashMessage, role = "status")
    @endif
    ${content}
  </main>
  <div hidden hx-get="${live ? request.reloadUrl() : "/status"}" hx-trigger="every 3s, visibilitychange from:document" hx-sync="this:drop"
       hx-swap="none" hx-select-oob="#status,#pause-or-resume${live ? ",#live" : ""}"></div>
</body>
</html>

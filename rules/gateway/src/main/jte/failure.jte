@import dev.ratectl.gateway.admin.AdminError
@param DashboardRequest request
@param AdminError page
!{boolean stale = page.status() == 409;}
!{boolean temporary = page.status() == 503 && request.isGet();}
@template.layout(request = request, section = "", title = "Error " + page.status(), live = temporary, content = @`
  <div id="live">
    <div class="card padded narrow">
      @if(stale)
        <h1>Nothing changed: the page was out of date</h1>
        <p>Someone changed the rules after the page was loaded. See <a href="/history">what they changed</a>, then go to <a href="/rules">the current rules</a>.</p>
      @else
        <h1>${temporary ? "This page needs a store that is unavailable" : page.status() == 404 ? "Not found" : page.status() == 504 ? "The outcome is unknown" : "The request failed"}</h1>
        <p>${page.message()}</p>
        <p class="soft">${temporary ? "The page refreshes automatically when the store is available again." : "Status " + page.status()}</p>
      @endif
    </div>
    <%-- An error that stops decisions can also stop the overview from reading its statistics. --%>
    @if(temporary)
      @template.scriptErrors(request.statusPoller().scriptErrors())
      @if(request.serverRequest().path().equals("/"))@template.chain(request)@endif
    @endif
  </div>
`)

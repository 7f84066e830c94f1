@param DashboardRequest request
@param TopCallersPage.View page
!{var ranking = page.ranking();}
!{boolean byCaller = page.by().equals("caller");}
@template.layout(request = request, section = "Callers", title = "Top callers", live = true, content = @`
  <div class="row heading">
    <h1>Top callers</h1>
    <div class="row">
      <nav class="choices" aria-label="Grouping">
        <a id="by-caller" href="/callers?by=caller&amp;range=${page.range()}" aria-current="${byCaller ? "true" : null}">By caller</a>
        <a id="by-network" href="/callers?by=network&amp;range=${page.range()}" aria-current="${byCaller ? null : "true"}">By network</a>
      </nav>
      @template.ranges(ranges = CallerRankings.RANGES, current = page.range(), link = "/callers?by=" + page.by() + "&")
    </div>
  </div>
  <form class="row search" role="search" action="/caller">
    <select name="kind" aria-label="Kind of caller"><option value="ip">Address</option><option value="user">User</option></select>
    <input id="id" type="search" name="id" required placeholder="Any caller" aria-label="Address, network or user id" autocapitalize="off" spellcheck="false">
    <button id="look-up">Look up</button>
  </form>
  <div id="live">
    <section class="card">
      <header>
        <h2>${PageFormat.count(ranking.requests(), "request", "requests")}, ${PageFormat.number(ranking.denied())} denied</h2>
        <small>
          From <time>${PageFormat.time(ranking.from())}</time> to <time>${PageFormat.time(ranking.to())}</time>, including requests that a pause or a block refused.
          @if(ranking.maxUndercount() == 0 && !page.rows().isEmpty())The counts are exact.@endif
          ${String.join(" ", ranking.notes())}
          @if(ranking.callers().size() > page.rows().size())Only the busiest ${page.rows().size()} are listed.@endif
        </small>
      </header>
      @if(page.rows().isEmpty())
        <p class="empty">No caller was counted in this period.</p>
      @else
        @template.trafficRows(rows = page.rows(), column = byCaller ? "Caller" : "Network", range = page.range())
      @endif
    </section>
  </div>
`)

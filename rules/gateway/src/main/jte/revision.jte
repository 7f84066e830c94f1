@param DashboardRequest request
@param HistoryPage.RevisionView page
!{var revision = page.revision();}
@template.layout(request = request, section = "History", title = "Revision " + revision.number(), content = @`
  <h1>Revision ${revision.number()}</h1>
  <div>@template.reasonAndAuthor(reason = revision.reason(), author = revision.author(), time = revision.time())</div>
  <div class="pair">
    <section class="card">
      <header><h2>What it changed</h2></header>
      @template.diff(page.diff())
    </section>
    <section class="card">
      <header><h2>What rolling back to it would change</h2></header>
      @if(page.rollback().isEmpty())
        <p class="empty">Nothing: these are the current rules.</p>
      @else
        @template.diff(page.rollback())
        <form class="padded foot" method="post" action="/history/${revision.number()}/rollback">
          @template.csrf(request)
          <input type="hidden" name="revision" value="${page.current()}">
          @template.reason()
          <div><button id="rollback" class="primary">Roll back to revision ${revision.number()}</button></div>
        </form>
      @endif
    </section>
  </div>
`)

@param DashboardRequest request
@param BlocksPage.View page
@template.layout(request = request, section = "Blocks", title = "Blocks", live = true, content = @`
  <div class="row heading">
    <h1>Blocks</h1>
    <a class="button primary" href="/blocks/new">Block a caller</a>
  </div>
  <div id="live">
    @for(String warning : page.warnings())<p class="banner warn">${warning}</p>@endfor
    @template.blockLists(page.lists())
    <section class="card">
      <header><h2>Single blocks</h2></header>
      @if(page.blocks().isEmpty())
        <p class="empty">There are no single blocks.</p>
      @else
        <table class="folds">
          <thead><tr><th>Caller</th><th>Duration</th><th>Reason</th><th><span class="unseen">Actions</span></th></tr></thead>
          <tbody>
            @for(var block : page.blocks())
              !{CallerLink caller = CallerLink.of(block.subject());}
              <tr>
                <th scope="row">@template.callerName(caller = caller, id = "open-" + caller.query()) <span class="tag">${caller.noun()}</span></th>
                <td>@template.until(block.until())</td>
                <td>@template.reasonAndAuthor(reason = block.reason(), author = block.author(), time = block.time())</td>
                <td class="actions">
                  <form method="post" action="/blocks/lift?${caller.query()}">
                    @template.csrf(request)
                    <button id="lift-${caller.query()}" class="small" aria-label="Unblock ${caller.name()}">Unblock</button>
                  </form>
                </td>
              </tr>
            @endfor
          </tbody>
        </table>
      @endif
    </section>
    @if(page.total() > page.blocks().size())
      <small>Showing the newest ${page.blocks().size()} of ${PageFormat.number(page.total())}. <code>ratectl caller blocked</code> lists them all.</small>
    @endif
  </div>
`)

@param DashboardRequest request
@param BlocksPage.View page
@template.layout(request = request, section = "Blocks", title = "Blocks", live = true, content = @`
  <div class="row heading">
    <h1>Blocks</h1>
    <a class="button primary" href="/blocks/new">Block a caller</a>
  </div>
  <div id="live">
    @if(!page.warning().isEmpty())<p class="banner warn">${page.warning()}</p>@endif
    <div class="card">
      @if(page.rows().isEmpty())
        <p class="empty">Nobody is blocked.</p>
      @else
        <table class="folds">
          <thead><tr><th>Caller</th><th>Duration</th><th>Reason</th><th><span class="unseen">Actions</span></th></tr></thead>
          <tbody>
            @for(var row : page.rows())
              !{var block = row.block();}
              !{String name = PageFormat.escapeInvisible(row.id());}
              !{String query = "kind=" + row.kind() + "&id=" + PageFormat.urlEncode(row.id());}
              <tr>
                <th scope="row"><code><bdi>${name}</bdi></code> <span class="tag">${row.kind().toString()}</span></th>
                <td>Until @if(block.until() == null)unblocked @else<time>${PageFormat.time(block.until())}</time>@endif</td>
                <td>@template.reasonAndAuthor(reason = block.reason(), author = block.author(), time = block.time())</td>
                <td class="actions">
                  <form method="post" action="/blocks/lift?${query}">
                    @template.csrf(request)
                    <button id="lift-${query}" class="small" aria-label="Unblock ${name}">Unblock</button>
                  </form>
                </td>
              </tr>
            @endfor
          </tbody>
        </table>
      @endif
    </div>
    @if(page.total() > page.rows().size())
      <small>Showing the newest ${page.rows().size()} of ${PageFormat.number(page.total())}. <code>ratectl caller blocked</code> lists them all.</small>
    @endif
  </div>
`)

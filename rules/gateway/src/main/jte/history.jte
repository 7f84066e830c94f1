@param DashboardRequest request
@param HistoryPage.View page
@template.layout(request = request, section = "History", title = "History", live = page.isNewest(), content = @`
  <h1>History</h1>
  <div id="live">
    <div class="card">
      @if(page.entries().isEmpty())
        <p class="empty">There are no revisions yet. Each change to the rules creates one.</p>
      @else
        <table class="folds">
          <thead><tr><th>Revision</th><th>What changed</th><th>Reason</th></tr></thead>
          <tbody>
            @for(var entry : page.entries())
              <tr>
                <th scope="row">
                  <a id="revision-${entry.number()}" href="/history/${entry.number()}">Revision&nbsp;${entry.number()}</a>
                  @if(entry.number() == request.statusPoller().enforcedRevision().number())<span class="tag good">in effect</span>@endif
                </th>
                <td>
                  @template.summary(verb = "added", tone = "good", names = entry.added())
                  @template.summary(verb = "changed", tone = "warn", names = entry.changed())
                  @template.summary(verb = "removed", tone = "bad", names = entry.removed())
                  @if(entry.settings())<p><span class="tag warn">changed</span> the fallback or an address setting</p>@endif
                </td>
                <td>@template.reasonAndAuthor(reason = entry.reason(), author = entry.author(), time = entry.time())</td>
              </tr>
            @endfor
          </tbody>
        </table>
      @endif
    </div>
    <nav class="row" aria-label="More revisions">
      @if(!page.isNewest())<a id="newest" class="button small" href="/history">Newest</a>@endif
      @if(page.hasOlder())<a id="older" class="button small" href="/history?below=${page.entries().get(page.entries().size() - 1).number()}">Older</a>@endif
    </nav>
  </div>
`)

@param DashboardRequest request
@param String title
@param String column
@param String range
@param OverviewPage.Offenders offenders
<section class="card">
  <header>
    <h2>${title}</h2>
    @if(offenders.maxUndercount() > 0)
      <small>Too many were denied to count each one exactly. A count may be up to ${PageFormat.number(offenders.maxUndercount())} too low, and is never too high.</small>
    @endif
  </header>
  @if(offenders.rows().isEmpty())
    <p class="empty">No offenders in this period.</p>
  @else
    <table class="folds">
      <thead><tr><th>${column}</th><th class="number">Denied</th><th><span class="unseen">Actions</span></th></tr></thead>
      <tbody>
        @for(var offender : offenders.rows())
          !{String name = PageFormat.escapeInvisible(offender.caller().id());}
          <%-- The ids keep the keyboard focus on a caller when a refresh moves its row. --%>
          <tr>
            <th scope="row"><code><bdi>${name}</bdi></code></th>
            <td class="number" data-unit="denied">${PageFormat.number(offender.denials())}</td>
            <td class="actions">
              @if(offender.hasCompleteId())
                <form method="post" action="/reset?${offender.query()}&amp;range=${range}">
                  @template.csrf(request)
                  <button id="reset-${offender.query()}" class="small" aria-label="Reset ${name}">Reset</button>
                </form>
                <a id="block-${offender.query()}" class="button small" href="/blocks/new?${offender.query()}&amp;for=1h" aria-label="Block ${name}">Block</a>
              @endif
            </td>
          </tr>
        @endfor
      </tbody>
    </table>
  @endif
</section>

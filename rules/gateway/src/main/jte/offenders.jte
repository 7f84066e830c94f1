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
    <p class="empty">No offenders in this period. Denials by a pause, a block or a shared ceiling are left out here.</p>
  @else
    <table class="folds">
      <thead><tr><th>${column}</th><th class="number">Denied</th><th><span class="unseen">Actions</span></th></tr></thead>
      <tbody>
        @for(var offender : offenders.rows())
          !{CallerLink caller = offender.caller();}
          <%-- The ids keep the keyboard focus on a caller when a refresh moves its row. --%>
          <tr>
            <th scope="row">@template.callerName(caller = caller, id = "open-" + caller.query(), range = range)</th>
            <td class="number" data-unit="denied">${PageFormat.number(offender.denials())}</td>
            <td class="actions">
              @if(caller.isWhole())
                <form method="post" action="/reset?${caller.query()}&amp;range=${range}">
                  @template.csrf(request)
                  <button id="reset-${caller.query()}" class="small" aria-label="Reset ${caller.name()}">Reset</button>
                </form>
              @endif
              @if(caller.canBeBlocked())
                <a id="block-${caller.query()}" class="button small" href="/caller/block?${caller.query()}&amp;for=1h" aria-label="Block ${caller.name()}">Block</a>
              @endif
            </td>
          </tr>
        @endfor
      </tbody>
    </table>
  @endif
</section>

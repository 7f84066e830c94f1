@param DashboardRequest request
@param CallerLink caller
@param java.util.List<dev.ratectl.rules.enforce.Usage> counters
<section class="card">
  <header class="row heading">
    <h2>Counters in use</h2>
    <form method="post" action="/reset?${caller.query()}">
      @template.csrf(request)
      <button id="reset" class="small">Reset</button>
    </form>
  </header>
  @if(counters.isEmpty())
    <p class="empty">No counter is in use.</p>
  @else
    <table class="folds inline">
      <thead><tr><th>Rule</th><th>Limit</th><th class="number">Used</th><th class="number">Left</th><th class="number">Refill in</th></tr></thead>
      <tbody>
        @for(var usage : counters)
          @for(var left : usage.allowances())
            <tr>
              <th scope="row"><bdi>${usage.charge().rule()}</bdi> @if(usage.shadow())<span class="tag">shadow</span>@endif</th>
              <td>${left.limit().toString()}</td>
              <td class="number" data-unit="used">${PageFormat.number(left.limit().capacity() - left.remaining())}</td>
              <td class="number ${left.remaining() == 0 ? "alarm" : ""}" data-unit="left">${PageFormat.number(left.remaining())}</td>
              <td class="number" data-unit="to refill">${PageFormat.seconds(java.time.Duration.ofSeconds(left.resetSeconds()))}</td>
            </tr>
          @endfor
        @endfor
      </tbody>
    </table>
  @endif
</section>

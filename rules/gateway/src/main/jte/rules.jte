@param DashboardRequest request
@param RulesPage.View page
!{var set = page.revision().rules();}
@template.layout(request = request, section = "Rules", title = "Rules", live = true, content = @`
  <div class="row heading">
    <h1>Rules</h1>
    <form class="row search end" role="search" action="/rules">
      <input type="search" name="search" value="${page.search()}" placeholder="Name, path, host or layer" aria-label="Find rules by name, path, host or layer">
      <a class="button primary" href="/rules/new">New rule</a>
    </form>
  </div>
  <div id="live">
    <div class="card">
      @if(page.rules().isEmpty())
        <p class="empty">${set.rules().isEmpty() ? "There are no rules yet, so every request gets the fallback." : "No rule has that in its name, path, host or layer."}</p>
      @else
        <table class="folds">
          <thead><tr><th>Name</th><th>Applies to</th><th>Limit</th><th>Active</th></tr></thead>
          <tbody>
            @for(var rule : page.rules())
              !{String id = rule.id();}
              <tr class="${rule.active() ? null : "off"}">
                <th scope="row">
                  <a id="edit-${id}" href="/rules/${id}"><bdi>${rule.name()}</bdi></a>
                  @if(rule.shadow())<span class="tag">shadow</span>@endif
                </th>
                <td>@template.scope(rule)</td>
                <td>@template.ruleLimit(rule)</td>
                <td class="actions">
                  <form method="post" action="/rules/${id}/active${page.query(page.first())}">
                    @template.csrf(request)
                    <input type="hidden" name="revision" value="${page.revision().number()}">
                    <input type="hidden" name="active" value="${String.valueOf(!rule.active())}">
                    <button id="switch-${id}" class="switch" role="switch" aria-checked="${String.valueOf(rule.active())}" aria-label="${rule.name()} is active"></button>
                  </form>
                </td>
              </tr>
            @endfor
          </tbody>
        </table>
      @endif
    </div>
    @if(page.found() > page.rules().size())
      <nav class="row" aria-label="More rules">
        <span class="soft">${PageFormat.number(page.first() + 1)} to ${PageFormat.number(page.next())} of ${PageFormat.number(page.found())}</span>
        @if(page.first() > 0)<a id="previous" class="button small" href="/rules${page.query(page.previous())}">Previous</a>@endif
        @if(page.next() < page.found())<a id="next" class="button small" href="/rules${page.query(page.next())}">Next</a>@endif
      </nav>
    @endif
    <section class="card padded">
      <h2>Other settings in revision ${page.revision().number()}</h2>
      <dl class="facts">
        <dt>Fallback</dt><dd>@template.quota(set.fallback())</dd>
        <dt>Never limited</dt><dd>@template.addresses(set.allow())</dd>
        <dt>Always refused</dt><dd>@template.addresses(set.deny())</dd>
      </dl>
      <small>These are set in the rule file, and applied by <code>ratectl rules sync</code>.</small>
    </section>
  </div>
`)

@import dev.ratectl.rules.match.Match
@import dev.ratectl.rules.model.Target
@param DashboardRequest request
@param ExplainPage.View page
!{FormState form = page.form();}
@template.layout(request = request, section = "Explain", title = "Which rule applies?", content = @`
  <h1>Which rule applies?</h1>
  <div class="pair">
    <form class="card padded" action="/explain">
      @template.field(form = form, name = "ip", label = "Address", hint = "For example 203.0.113.7 or 2001:db8::7.")
      @template.field(form = form, name = "path", label = "Path", example = "/")
      @template.field(form = form, name = "method", label = "Method", example = "GET")
      @template.field(form = form, name = "user", label = "User", example = "anonymous")
      @template.field(form = form, name = "plan", label = "Plan", example = "none")
      @template.field(form = form, name = "host", label = "Host", example = "none")
      @template.field(form = form, name = "headers", label = "Headers that it has", example = "none", pattern = "[^:=]*", hint = "Names only, for example X-Api-Key. Never a value.")
      @template.field(form = form, name = "claims", label = "Claims that its token has", example = "none", hint = "Names only, for example org_id.")
      <div><button id="explain" class="primary">Explain</button></div>
    </form>
    @if(page.finding() == null)
      <div class="card"><p class="empty">Describe a request to see which rule applies, and why others do not. This consumes no quota.</p></div>
    @else
      !{var explanation = page.finding().explanation();}
      <section class="card">
        <div class="padded">
          <h2 id="winner"><bdi>${explanation.match().rule()}</bdi> applies</h2>
          <dl class="facts">
            <dt>Because</dt><dd>${explanation.why()}</dd>
            <dt>Path</dt><dd><code>${PageFormat.escapeInvisible(page.finding().path().toString())}</code></dd>
            @if(explanation.match() instanceof Match.Limited limited)
              <dt>Limit</dt><dd>@template.quota(limited.winner().quota())</dd>
              !{var kind = limited.winner().caller().kind();}
              @if(kind == Target.IP || kind == Target.USER)
                !{var caller = new CallerLink(kind, limited.winner().caller().id());}
                <dt>Counted as</dt><dd>${caller.noun()} @template.callerName(caller)</dd>
              @else
                <dt>Counted</dt><dd><bdi>${PageFormat.conditions(page.finding().rules().get(limited.rule()))}</bdi></dd>
              @endif
            @endif
            @for(var rule : page.finding().layers())
              <dt>Must also pass</dt>
              <dd><a href="/rules/${rule.id()}"><bdi>${rule.name()}</bdi></a> (<bdi>${PageFormat.conditions(rule)}</bdi>): @template.quota(rule.quota())</dd>
            @endfor
            <dt>Revision</dt><dd>${page.finding().revision()}</dd>
          </dl>
          <small>A pause or a block takes precedence over every rule.</small>
        </div>
        @for(var loser : explanation.near().stream().limit(100).toList())
          <div class="change">
            <p><a href="/rules/${loser.rule().id()}"><bdi>${loser.rule().name()}</bdi></a> <span class="soft">— ${loser.why()}</span></p>
          </div>
        @endfor
        @if(explanation.near().size() > 100)<p class="empty">And ${PageFormat.number(explanation.near().size() - 100)} more.</p>@endif
      </section>
    @endif
  </div>
`)

@import java.util.List
@param DashboardRequest request
@param RuleEditorPage.View page
!{FormState form = page.form();}
!{String title = page.isNew() ? "New rule" : "Edit rule";}
@template.layout(request = request, section = "Rules", title = title, content = @`
  <div class="stack narrow">
    <h1>${title}</h1>
    @if(page.concurrentChanges() != null)
      <p class="banner warn" role="alert"><strong>Not saved: the rules changed while this page was open.</strong>
        These are the changes. Saving again overwrites this rule with the values in the form below.</p>
      <div class="card">@template.diff(page.concurrentChanges())</div>
    @elseif(form.hasErrors())
      <p class="banner bad" role="alert">${form.error(FormState.WHOLE_FORM).isEmpty() ? "Not saved. Fix the marked fields." : form.error(FormState.WHOLE_FORM)}</p>
    @endif
    <form class="card padded" method="post" action="/rules/${page.id()}">
      @template.csrf(request)
      <input type="hidden" name="revision" value="${page.revision()}">
      <fieldset>
        <legend>Which requests</legend>
        <div class="fields">
          @template.field(form = form, name = "name", label = "Name", hint = page.isNew() ? "Clients see it in the RateLimit header." : "Renaming a rule resets its counters.")
          @template.field(form = form, name = "target", label = "Count by", suggestions = List.of("ip", "user", "all", "header:X-Api-Key", "claim:org_id"), hint = "ip, user, all, header:NAME or claim:NAME. A request that lacks it skips the rule.")
          @template.field(form = form, name = "endpoint", label = "Path", example = "every path", hint = "* matches within one segment; a final ** matches any number of them.")
          @template.field(form = form, name = "host", label = "Host", example = "every host", hint = "A name, or *.example.com.")
          @template.field(form = form, name = "methods", label = "Methods", example = "every method", hint = "For example GET, POST.")
          @template.field(form = form, name = "plan", label = "Plan", example = "every plan", hint = "Only callers on this plan.")
          @template.field(form = form, name = "active", label = "State", choices = List.of("true=Active", "false=Disabled"))
        </div>
      </fieldset>
      <fieldset>
        <legend>How many</legend>
        <div class="fields">
          @template.field(form = form, name = "exempt", label = "Matching requests", choices = List.of("false=Are counted", "true=Are exempt from every limit"), hint = "An exempt rule has no layer or limit.")
          @template.field(form = form, name = "layer", label = "Layer", example = "the default layer", hint = "A request must pass the best rule of every layer.")
          @template.field(form = form, name = "limit", label = "Limit", hint = "Requests per window, per caller.")
          @template.field(form = form, name = "window", label = "Window", hint = "For example 90s, 5m, 1h30m or 1d.")
          @template.field(form = form, name = "algorithm", label = "Algorithm", choices = List.of("fixed_window=Fixed window", "sliding_window=Sliding window", "token_bucket=Token bucket"))
          @template.field(form = form, name = "burst", label = "Burst", example = "the limit", hint = "The size of a token bucket.")
          @template.field(form = form, name = "also", label = "Additional limits", example = "none", hint = "For example 1000/1h, 5000/1d.")
          @template.field(form = form, name = "on_failure", label = "While Redis is unreachable", choices = List.of("local=Count in each process", "allow=Allow", "deny=Deny"))
          @template.field(form = form, name = "shadow", label = "Over the limit", choices = List.of("false=Deny", "true=Only report (shadow rule)"))
          @template.reason(form)
        </div>
      </fieldset>
      <div class="row">
        <button id="save" class="primary">${page.isNew() ? "Create rule" : "Save rule"}</button>
        <a class="button" href="/rules">Cancel</a>
        @if(!page.isNew())<a class="button end" href="/rules/${page.id()}/delete">Delete…</a>@endif
      </div>
    </form>
  </div>
`)

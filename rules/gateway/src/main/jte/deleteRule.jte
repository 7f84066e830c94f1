@param DashboardRequest request
@param RulesPage.DeleteView page
@template.layout(request = request, section = "Rules", title = "Delete rule", content = @`
  <form class="card padded narrow" method="post" action="/rules/${page.rule().id()}/delete">
    @template.csrf(request)
    <input type="hidden" name="revision" value="${page.revision()}">
    <h1>Delete <bdi>${page.rule().name()}</bdi>?</h1>
    <dl class="facts">
      <dt>Applies to</dt><dd>@template.scope(page.rule())</dd>
      <dt>Limit</dt><dd>@template.ruleLimit(page.rule())</dd>
    </dl>
    <p>
      @if(page.rule().exempt())Its requests are counted again, unless another rule exempts them.
      @elseif(page.rule().layer() != null)Its requests go to the next rule of its layer that matches. If none does, the layer does not limit them.
      @else Its requests go to the next rule that matches, or to the fallback.@endif
      A rollback can restore it.
    </p>
    @template.reason()
    <div class="row">
      <button id="delete" class="danger">Delete rule</button>
      <a class="button" href="/rules">Cancel</a>
    </div>
  </form>
`)

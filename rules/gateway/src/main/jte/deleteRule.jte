@param DashboardRequest request
@param RulesPage.DeleteView page
@template.layout(request = request, section = "Rules", title = "Delete rule", content = @`
  <form class="card padded narrow" method="post" action="/rules/${page.rule().id()}/delete">
    @template.csrf(request)
    <input type="hidden" name="revision" value="${page.revision()}">
    <h1>Delete <bdi>${page.rule().name()}</bdi>?</h1>
    <dl class="facts">
      <dt>Applies to</dt><dd>@template.scope(page.rule())</dd>
      <dt>Limit</dt><dd>@template.quota(page.rule().quota())</dd>
    </dl>
    <p>Its requests go to the next rule that matches, or to the fallback. A rollback can restore it.</p>
    @template.reason()
    <div class="row">
      <button id="delete" class="danger">Delete rule</button>
      <a class="button" href="/rules">Cancel</a>
    </div>
  </form>
`)

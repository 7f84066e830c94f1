@param DashboardRequest request
@param BlockFormPage.View page
!{FormState form = page.form();}
!{CallerLink caller = page.caller();}
@template.layout(request = request, section = "Blocks", title = "Block a caller", content = @`
  <form class="card padded narrow" method="post" action="${caller == null ? "/blocks/new" : "/caller/block?" + caller.query()}">
    @template.csrf(request)
    <h1>Block @if(caller == null)a caller@else the ${caller.noun()} <bdi>${caller.name()}</bdi>@endif</h1>
    <p>Every request from this caller gets a 403. No sync or rollback removes a block.</p>
    @if(caller != null && caller.kind() == dev.ratectl.rules.model.Target.HEADER)
      <p>Gateways of version 1.0.0 do not enforce a block of a header.</p>
    @endif
    @if(!page.warnings().isEmpty())
      <input type="hidden" name="confirmed" value="${page.warnedAbout()}">
      @template.banner(banner = PageBanner.warning("Not blocked yet.", String.join(" ", page.warnings())), role = "alert")
    @endif
    <div class="fields">
      @if(caller == null)
        @template.field(form = form, name = "kind", label = "Kind", choices = java.util.List.of("ip=Address or CIDR block", "user=User"))
        @template.field(form = form, name = "id", label = "Caller", hint = "For example 203.0.113.0/24, or a user id.")
      @endif
      @template.field(form = form, name = "for", label = "Duration", example = "until unblocked", hint = "For example 30m, 1h or 7d.")
      @template.reason(form)
    </div>
    <div class="row">
      <button id="block" class="danger">${page.warnings().isEmpty() ? "Block" : "Block anyway"}</button>
      <a class="button" href="${caller == null ? "/blocks" : caller.path()}">Cancel</a>
    </div>
  </form>
`)

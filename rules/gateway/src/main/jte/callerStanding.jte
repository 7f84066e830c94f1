@param DashboardRequest request
@param CallerPage.View page
!{CallerLink caller = page.caller();}
!{CallerStanding standing = page.standing();}
!{boolean hasOwnBlock = standing.blocks().stream().anyMatch(page::isOwn);}
!{boolean isNetwork = page.countedAs() == null;}
<section class="card">
  <header class="row heading">
    <h2 id="standing" class="${standing.isBlocked() ? "alarm" : null}">${standing.isBlocked() ? "Blocked" : isNetwork || !page.blocksInside().isEmpty() ? "Not blocked as a whole" : "Not blocked"}</h2>
    <div class="row">
      <a id="block" class="button small" href="/caller/block?${caller.query()}&amp;for=1h">${hasOwnBlock ? "Replace the block" : standing.isBlocked() ? "Block it separately" : "Block"}</a>
      @if(hasOwnBlock)
        <form method="post" action="/caller/unblock?${caller.query()}">
          @template.csrf(request)
          <button id="unblock" class="small">Unblock</button>
        </form>
      @endif
    </div>
  </header>
  @for(var block : standing.blocks())
    <div class="change">
      <p>
        @if(block.list() != null)
          The <a href="/blocks">block list <bdi>${PageFormat.escapeInvisible(block.list())}</bdi></a> has the entry <code><bdi>${CallerLink.of(block.subject()).name()}</bdi></code>.
        @elseif(page.isOwn(block))
          This ${caller.noun()} has a block of its own.
        @else
          The network @template.callerName(CallerLink.of(block.subject())) around it is blocked.
        @endif
        <span class="soft">@template.until(until = block.until(), otherwise = block.list() == null ? "unblocked" : "lifted")</span>
      </p>
      <div>@template.reasonAndAuthor(reason = block.reason(), author = block.author(), time = block.time())</div>
    </div>
  @endfor
  @if(standing.deniedBy() != null)
    <div class="change"><p>The deny list of <a href="/rules">the rules</a> has the entry <code>${standing.deniedBy().toString()}</code>. Only a change to the rule file removes it.</p></div>
  @elseif(standing.allowedBy() != null)
    <div class="change"><p>The allow list of <a href="/rules">the rules</a> has the entry <code>${standing.allowedBy().toString()}</code>, so no limit applies. A pause or a block still does.</p></div>
  @endif
  @if(page.activity() == null)
    <div class="change"><small>This is what this gateway enforces. Without Redis, it may have missed a later change.</small></div>
  @endif
  @if(!page.blocksInside().isEmpty())
    <div class="change">
      <p>Single blocks inside it:
        @for(var block : page.newestBlocksInside())<span class="item">@template.callerName(CallerLink.of(block.subject()))</span> @endfor
        @if(page.blocksInside().size() > page.newestBlocksInside().size())and ${PageFormat.number(page.blocksInside().size() - page.newestBlocksInside().size())} more@endif
      </p>
    </div>
  @endif
</section>

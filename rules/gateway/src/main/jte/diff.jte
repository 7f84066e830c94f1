@param dev.ratectl.rules.diff.RuleSetDiff diff
!{int maxChanges = 200;}
@if(diff.isEmpty())
  <p class="empty">No rule changes.</p>
@endif
@for(var change : diff.changes().stream().limit(maxChanges).toList())
  <div class="change">
    <p>
      <strong><bdi>${change.name()}</bdi></strong>
      @if(change.kind() == dev.ratectl.rules.diff.Change.Kind.ADDED)<span class="tag good">added</span>
      @elseif(change.kind() == dev.ratectl.rules.diff.Change.Kind.REMOVED)<span class="tag bad">removed</span>
      @else<span class="tag warn">changed</span>@endif
    </p>
    @template.fieldChanges(change.fields())
  </div>
@endfor
@if(diff.changes().size() > maxChanges)
  <p class="empty">And ${PageFormat.number(diff.changes().size() - maxChanges)} more rules.</p>
@endif
@if(!diff.settings().isEmpty())
  <div class="change">
    <p><strong>Settings</strong> <span class="tag warn">changed</span></p>
    @template.fieldChanges(diff.settings())
  </div>
@endif

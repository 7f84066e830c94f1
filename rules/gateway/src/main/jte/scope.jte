@param dev.ratectl.rules.model.Rule rule
@if(rule.endpoint() == null)
  <code>${String.join(", ", rule.methods())}</code> ${rule.methods().isEmpty() ? "Every path" : "to every path"}
@else
  <code>${String.join(", ", rule.methods())} ${rule.endpoint().toString()}</code>
@endif
@if(rule.host() != null) on <code>${rule.host().toString()}</code>@endif
<small><bdi>${PageFormat.conditions(rule)}</bdi></small>

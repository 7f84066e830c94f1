@param dev.ratectl.rules.model.Rule rule
@if(rule.endpoint() == null)
  <code>${String.join(", ", rule.methods())}</code> ${rule.methods().isEmpty() ? "Every path" : "to every path"}
@else
  <code>${String.join(", ", rule.methods())} ${rule.endpoint().toString()}</code>
@endif
<small>by ${rule.target() == dev.ratectl.rules.model.Target.IP ? "address" : "user"}@if(rule.plan() != null), plan <bdi>${rule.plan()}</bdi>@endif</small>

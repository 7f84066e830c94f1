@param dev.ratectl.rules.model.Rule rule
@if(rule.exempt())
  Exempt
  <small>not counted</small>
@else
  @template.quota(rule.quota())
@endif

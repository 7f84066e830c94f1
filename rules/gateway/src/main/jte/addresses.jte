@param java.util.List<dev.ratectl.rules.model.Cidr> list
@if(list.isEmpty())
  <span class="soft">None</span>
@else
  <code>${String.join(", ", list.stream().limit(20).map(Object::toString).toList())}</code>
  @if(list.size() > 20)and ${PageFormat.number(list.size() - 20)} more@endif
@endif

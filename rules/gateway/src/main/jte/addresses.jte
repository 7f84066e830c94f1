@param java.util.List<dev.ratectl.rules.model.Cidr> list
@if(list.isEmpty())
  <span class="soft">None</span>
@else
  @for(var network : list.stream().limit(20).toList())<span class="item">@template.callerName(CallerLink.of(network))</span> @endfor
  @if(list.size() > 20)and ${PageFormat.number(list.size() - 20)} more@endif
@endif

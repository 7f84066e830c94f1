@param String verb
@param String tone
@param java.util.List<String> names
@if(!names.isEmpty())
  <p><span class="tag ${tone}">${verb}</span> <bdi>${names.size() > 3 ? PageFormat.number(names.size()) + " rules" : String.join(", ", names)}</bdi></p>
@endif

@param String path
@param String name
@param String section
<a href="${path}" aria-current="${name.equals(section) ? "page" : null}">${name}</a>

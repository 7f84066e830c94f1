@param PageBanner banner
@param String role
<p class="banner ${banner.tone()}" role="${role}"><strong>${banner.headline()}</strong> ${banner.detail()}</p>

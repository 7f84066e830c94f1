@param int y
@param String label
@param String figure
<text class="name" x="0" y="${y}">${label}</text>
<text class="figure" x="100%" y="${y}" text-anchor="end">${figure}</text>

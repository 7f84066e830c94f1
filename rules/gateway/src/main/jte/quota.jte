@param dev.ratectl.rules.model.Quota quota
${quota.limit().toString()}@for(var limit : quota.also()); also ${limit.toString()}@endfor
<small>${quota.algorithm().toString().replace('_', ' ')}</small>

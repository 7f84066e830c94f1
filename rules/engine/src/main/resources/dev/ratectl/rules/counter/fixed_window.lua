-- A string of two doubles: when the window opened, and how much it has used.
local fixed_window = {}

function fixed_window.load(counter)
  counter.start, counter.used = now, 0
  local stored = redis.call('GET', counter.key)
  if stored then
    local start, used = struct.unpack('>dd', stored)
    if now < start + counter.window then
      counter.start, counter.used = start, used
    end
  end
  return math.max(0, counter.capacity - counter.used)
end

function fixed_window.life(counter)
  return counter.start + counter.window - now
end

fixed_window.wait = fixed_window.life

function fixed_window.spend(counter, amount)
  counter.used = counter.used + amount
  local stored = struct.pack('>dd', counter.start, counter.used)
  redis.call('SET', counter.key, stored, 'PX', whole(fixed_window.life(counter)))
end

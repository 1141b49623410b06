-- Leases on searches, and rate limits for sites, timed by Redis's clock.
-- ARGV: the operation, then its arguments. Each operation's first write is a deletion, because a full Redis
-- then lets the script go on writing.

local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local operations = {}

--- Sets or extends a lease.
--- KEYS: when each lease ends, the regions of each lease, and when each worker's last lease ends.
--- @param name string
--- @param milliseconds string
--- @param regions string
--- @param worker string
local function hold(name, milliseconds, regions, worker)
  redis.call('ZREM', KEYS[3], worker)
  redis.call('ZADD', KEYS[3], now + milliseconds, worker)
  redis.call('ZADD', KEYS[1], now + milliseconds, name)
  redis.call('HSET', KEYS[2], name, regions)
  for _, key in ipairs(KEYS) do redis.call('PEXPIRE', key, milliseconds) end
end

operations.hold = hold

--- @param name string
function operations.release(name)
  redis.call('ZREM', KEYS[1], name)
  redis.call('HDEL', KEYS[2], name)
end

--- @param ... string # as for hold
--- @return string[] # the regions of the leases that were there first
function operations.lease(...)
  for _, ended in ipairs(redis.call('ZRANGEBYSCORE', KEYS[1], '-inf', now)) do operations.release(ended) end
  if redis.call('ZCARD', KEYS[1]) == 0 then redis.call('DEL', KEYS[2]) end
  local others = redis.call('HVALS', KEYS[2])
  hold(...)
  return others
end

--- Counts the workers that have asked for a lease lately.
--- KEYS: when each worker's last lease ends.
--- @return integer
function operations.workers()
  redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now)
  return redis.call('ZCARD', KEYS[1])
end

--- Takes a permit to send a request.
--- KEYS: the times of the latest permits, and a key that exists while the site is paused.
--- @param rate string
--- @param span string
--- @return integer # how long to wait; 0 if the permit was taken
function operations.turn(rate, span)
  local wait = redis.call('PTTL', KEYS[2])
  if rate == '0' then return math.max(wait, 0) end
  wait = math.max(wait, (redis.call('LINDEX', KEYS[1], rate - 1) or 0) + span - now)
  if wait > 0 then return wait end
  redis.call('LTRIM', KEYS[1], 0, rate - 1)
  redis.call('LPUSH', KEYS[1], now)
  redis.call('PEXPIRE', KEYS[1], span)
  return 0
end

--- @param milliseconds string
function operations.pause(milliseconds)
  if redis.call('PTTL', KEYS[2]) >= tonumber(milliseconds) then return end
  redis.call('DEL', KEYS[2])
  redis.call('SET', KEYS[2], 1, 'PX', milliseconds)
end

return operations[ARGV[1]](ARGV[2], ARGV[3], ARGV[4], ARGV[5])

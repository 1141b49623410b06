-- The state that all sources share: the format, the writers' lock, the metadata (`notes`), and a log of
-- recent changes to the index.
-- ARGV: the operation, the epoch and the version that the caller knows, then the operation's arguments.

local FORMAT = '2'
local LOGGED_COMMITS = 512
local state, lock, log, notes, groups = KEYS[1], KEYS[2], KEYS[3], KEYS[4], KEYS[5]

--- Returns a number that rises with each call. It keeps up with the clock, so that none is given twice even
--- if Redis loses all its data.
--- @return integer
local function next_number()
  local time = redis.call('TIME')
  local since_2026 = (time[1] - 1767225600) * 8000 + math.floor(time[2] / 125)
  local number = math.max(since_2026, (redis.call('HGET', state, 'number') or 0) + 1)
  redis.call('HSET', state, 'number', number)
  return number
end

--- Makes every worker drop its copy of the index.
local function break_log()
  redis.call('DEL', log)
  redis.call('HINCRBY', state, 'version', 1)
  redis.call('HDEL', state, 'writer')
end

--- Starts a new epoch. Views of an earlier one count as gone, since no one can list or invalidate them.
local function begin_epoch()
  redis.call('UNLINK', lock, notes, groups)
  redis.call('HSET', state, 'format', FORMAT, 'epoch', next_number(), 'groups', 0)
  break_log()
end

--- @return table # the epoch, the version, the groups, and the commits that the caller lacks or false
local function news()
  local epoch, version = unpack(redis.call('HMGET', state, 'epoch', 'version'))
  local missed = version - ARGV[3]
  local commits = epoch == ARGV[2] and missed >= 0 and missed <= redis.call('LLEN', log)
  commits = commits and (missed == 0 and {} or redis.call('LRANGE', log, -missed, -1))
  return {epoch, version, redis.call('SMEMBERS', groups), commits}
end

local operations = {news = news}

--- @param milliseconds string
--- @return table|false # the news and a fencing token
function operations.lock(milliseconds)
  if redis.call('EXISTS', lock) == 1 then return false end
  redis.call('DEL', lock) -- A full Redis lets a script write if its first write is a deletion.
  local token = next_number()
  redis.call('SET', lock, token, 'PX', milliseconds)
  redis.call('HSET', state, 'writer', token, 'format', FORMAT)
  return {news(), token}
end

--- Extends the lock, and lists a group that is about to get a view.
--- @param token string
--- @param milliseconds string
--- @param group string|nil
--- @return integer|false # a new number
function operations.renew(token, milliseconds, group)
  if redis.call('GET', lock) ~= token then return false end
  redis.call('PEXPIRE', lock, milliseconds)
  if group then redis.call('HINCRBY', state, 'groups', redis.call('SADD', groups, group)) end
  return next_number()
end

--- Logs the changes and releases the lock. The names and values of metadata entries follow in ARGV.
--- @param token string
--- @param changes string # empty if there are none
--- @return integer|false # the version
function operations.commit(token, changes)
  if redis.call('GET', lock) ~= token then return false end
  redis.call('DEL', lock)
  redis.call('HDEL', state, 'writer')
  for i = 6, #ARGV, 2 do redis.call('HSET', notes, ARGV[i], ARGV[i + 1]) end
  if changes ~= '' then
    redis.call('RPUSH', log, changes)
    redis.call('LTRIM', log, -LOGGED_COMMITS, -1)
  end
  return redis.call('HINCRBY', state, 'version', changes == '' and 0 or 1)
end

--- @param token string
function operations.abandon(token)
  if redis.call('GET', lock) == token then redis.call('DEL', lock) end
end

--- @param name string
--- @return string|false
function operations.note(name)
  return redis.call('HGET', notes, name)
end

function operations.forget_notes()
  redis.call('UNLINK', notes)
end

local format, writer, listed = unpack(redis.call('HMGET', state, 'format', 'writer', 'groups'))
-- Format 2 only adds column types to format 1, which is read as it is until the first writer comes.
if format and format ~= FORMAT and format ~= '1' then
  return redis.error_reply('it has cache format ' .. format .. ', and this formsql reads format ' .. FORMAT)
end
if not format or tonumber(listed) ~= redis.call('SCARD', groups) then
  begin_epoch()
elseif writer and redis.call('EXISTS', lock) == 0 then
  break_log() -- The last writer died, or gave up, without logging its changes.
end
return operations[ARGV[1]](ARGV[4], ARGV[5], ARGV[6])

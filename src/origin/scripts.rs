//! The Lua that Redis runs. It is sent with each call, so its comments are here. `docs/cluster.md` gives the format.

#[derive(Clone, Copy)]
pub struct Script {
    pub source: &'static str,
    pub is_write: bool,
}

/// Wraps an operation, which returns a list or raises an error.
///
/// `KEYS` are the log and then the entries. `ARGV` are a token, the caller's position or `-`, and then the operation's.
/// The reply is the token, 1 if `MASTER_ONLY` has to follow, the number of results (-1: the reason for a refusal
/// follows), the results, and the records from that position on, or else only the last.
///
/// A server that cannot take the other machines' writes would go on confirming old copies, so it answers with an error.
/// `INFO` shows a replica, even a writable one. The `XDEL` deletes nothing, but is refused with all other writes: for
/// want of replicas, of a disk, or of a cluster. A full server takes it, and a user who may not run it is let off.
macro_rules! script {
    ($($operation:expr),+) => {
        concat!(
            "local call, log, token, wrote = redis.call, KEYS[1], ARGV[1]
local info = redis.pcall('INFO', 'replication')
if type(info) == 'string' then
 if info:find('role:slave') or info:find('role:replica') then return {err = 'READONLY The server is a replica.'} end
 if info:find('good_slaves:0') then return {err = 'NOREPLICAS Not enough good replicas to write.'} end
end
local function append(name)
 local id = redis.pcall('XADD', log, 'MAXLEN', '~', 10000, '*', 'c', token .. ' ' .. name)
 if type(id) == 'string' then wrote = true else redis.pcall('DEL', log) end
end
local ok, results = pcall(function()\n",
            $($operation),+,
            "\nend)
local probe = wrote or redis.pcall('XDEL', log, '0-1')
local why = type(probe) == 'table' and probe.err
if why and not (why:find('user executing') or why:find('ACL') or why:find('NOPERM')) then return probe end
local unsure = why and type(info) ~= 'string' and redis.REDIS_VERSION_NUM
local reply = {token, unsure and 1 or 0, ok and #results or -1}
for i, result in ipairs(ok and results or {type(results) == 'table' and results.err or results}) do reply[i + 3] = result end
local id, seen = ARGV[2]:match('(%S+) (%S+)')
local records = id and call('XRANGE', log, id, '+') or {}
if not (records[1] and records[1][1] == id and records[1][2][2]:sub(1, #seen) == seen) then
 if call('EXISTS', log) == 0 then append('') end
 records = call('XREVRANGE', log, '+', '-', 'COUNT', 1)
end
for _, record in ipairs(records) do reply[#reply + 1] = record[1] .. ' ' .. record[2][2] end
if wrote then call('EXPIRE', log, 604800) end
return reply"
        )
    };
}

macro_rules! reading {
    ($operation:literal) => {
        Script { source: script!($operation), is_write: false }
    };
}

/// Wraps a change, which returns a number in decimal, or nothing if it did nothing.
///
/// A client may send a call again after a timeout, and the first may arrive at any time. So the last key is the writer's
/// *receipt*, and the last argument the call's serial number. The receipt answers a call that has come before, and turns
/// away one that is older.
macro_rules! writing {
    ($($change:expr),+) => {
        Script {
            source: script!(
                "local receipt, last, serial = KEYS[#KEYS], #KEYS - 1, ARGV[#ARGV]
local done, by, before = (call('GET', receipt) or ''):match('^(%d+) (%x+) (.*)')
if by == token then return {before ~= '' and before or nil} end
if done and tonumber(done) >= tonumber(serial) then error('a later write has overtaken it', 0) end
local function changed(key) append(key:sub(#log)) end
local function put(key, ttl, value)
 if ttl == '0' then return call('DEL', key) end
 if ttl == '-' then call('SET', key, value) else call('SET', key, value, 'PX', ttl) end
 return 0
end
local result = (function()\n",
                $($change),+,
                "\nend)()
redis.pcall('SET', receipt, serial .. ' ' .. token .. ' ' .. (result or ''), 'EX', 600)
return {result}"
            ),
            is_write: true,
        }
    };
}

/// For a user who may run neither probe. From version 7 on, Redis itself refuses a script that might write where it
/// would refuse a write, before it looks at what the user may do.
pub const MASTER_ONLY: &str = "#!lua flags=allow-oom\nreturn 1";

/// For each key its value or 0, and the milliseconds that it has left or -1.
pub const FETCH: Script = reading!(
    "local found = {}
for i = 2, #KEYS do
 local value = call('GET', KEYS[i])
 found[2 * i - 3], found[2 * i - 2] = value or 0, value and call('PTTL', KEYS[i]) or -1
end
return found"
);

/// Takes a lifetime and a value for each key, and counts the entries that it has deleted. A lifetime is milliseconds,
/// `-` for no end, or 0 to delete. An absent key is logged too, since one that Redis has evicted may have copies.
/// Keys beyond those are deleted without a word in the log.
pub const WRITE: Script = writing!(
    "local deleted = 0
for i = 2, last do
 if 2 * i > #ARGV then call('DEL', KEYS[i]) else
  deleted = deleted + put(KEYS[i], ARGV[2 * i - 1], ARGV[2 * i])
  changed(KEYS[i])
 end
end
return tostring(deleted)"
);

/// Takes a lifetime and a value.
pub const ADD: Script = writing!(
    "if call('EXISTS', KEYS[2]) == 1 then return end
put(KEYS[2], ARGV[3], ARGV[4])
changed(KEYS[2])
return '1'"
);

/// Takes a lifetime and a step. The count is read back, since Lua's numbers have only 53 bits.
pub const INCREMENT: Script = writing!(
    "local is_new = call('EXISTS', KEYS[2]) == 0
local failure = redis.pcall('INCRBY', KEYS[2], ARGV[4])
if type(failure) == 'table' then
 if failure.err:find('integer') or failure.err:find('overflow') then return end
 error(failure)
end
local count = call('GET', KEYS[2])
if is_new and ARGV[3] ~= '-' then call('PEXPIRE', KEYS[2], ARGV[3]) end
changed(KEYS[2])
return count"
);

/// Takes a lifetime.
pub const TOUCH: Script = writing!(
    "if call('EXISTS', KEYS[2]) == 0 then return end
if ARGV[3] == '-' then call('PERSIST', KEYS[2]) else call('PEXPIRE', KEYS[2], ARGV[3]) end
changed(KEYS[2])
return '1'"
);

/// Takes a value.
pub const DELETE_IF: Script = writing!(
    "if call('GET', KEYS[2]) ~= ARGV[3] then return end
call('DEL', KEYS[2])
changed(KEYS[2])
return '1'"
);

/// Takes a lifetime, a value, and the value that the entry must have, which is empty for none. Gives 0 if it has another.
pub const SWAP: Script = writing!(
    "if (call('GET', KEYS[2]) or '') ~= ARGV[5] then return '0' end
put(KEYS[2], ARGV[3], ARGV[4])
changed(KEYS[2])
return '1'"
);

/// The key is a record of tickets. Takes its lifetime in seconds, and the number to start with if it is new.
pub const TAKE_TICKET: Script = writing!(
    "local first, latest = (call('GET', KEYS[2]) or ''):match('^(%d+) (%d+)$')
local ticket = latest and tostring(latest + 1) or ARGV[4]
call('SET', KEYS[2], (first or ticket) .. ' ' .. ticket, 'EX', ARGV[3])
return ticket"
);

/// The keys are an entry and its record of tickets. Takes a lifetime, a value and a ticket.
pub const REDEEM_TICKET: Script = writing!(
    "local first, latest = (call('GET', KEYS[3]) or ''):match('^(%d+) (%d+)$')
local ticket = tonumber(ARGV[5])
if not first or ticket < tonumber(first) or ticket > tonumber(latest) then return end
put(KEYS[2], ARGV[3], ARGV[4])
changed(KEYS[2])
local rest = ticket == tonumber(latest) and '0' or tostring(call('PTTL', KEYS[3]))
put(KEYS[3], rest, (ticket + 1) .. ' ' .. latest)
return '1'"
);

/// Writes the records of a group, whose two tokens are the last keys. Takes the values that the caller assumes them
/// to have, two values for those that are missing, and a start: a record that begins so is left alone, unless that is
/// `-`. Then it takes a lifetime and a value for each record.
///
/// Gives a 1 for each record that it wrote and a 0 for each other or, if an assumption is wrong, `!` and both tokens.
pub const WRITE_GROUP: Script = writing!(
    "local tokens, start, written = {}, ARGV[7], {}
for i = 1, 2 do
 local key = KEYS[last - 2 + i]
 tokens[i] = call('GET', key)
 if not (tokens[i] or ''):find('^%-?%d+$') then
  tokens[i] = ARGV[4 + i]
  call('SET', key, tokens[i])
  changed(key)
 end
end
if tokens[1] ~= ARGV[3] or tokens[2] ~= ARGV[4] then return '!' .. tokens[1] .. ' ' .. tokens[2] end
for i = 2, last - 2 do
 written[i - 1] = start ~= '-' and (call('GET', KEYS[i]) or ''):sub(1, #start) == start and 0 or 1
 if written[i - 1] == 1 then
  put(KEYS[i], ARGV[2 * i + 4], ARGV[2 * i + 5])
  changed(KEYS[i])
 end
end
return table.concat(written)"
);

/// Takes a line off a tag's list. An id that then has no entries lasts for another hour, as a new one does.
macro_rules! unlist {
    () => {
        "local function unlist(id, list, line)
 call('ZREM', list, line)
 if call('EXISTS', list) == 0 and call('PTTL', id) == -1 then call('EXPIRE', id, 3600) end
end\n"
    };
}

/// Puts an entry on lists, or takes it off them if it is gone. The keys are the entry, and then a tag's id and its list
/// for each tag. Takes the entry's line. A line's score is when the entry ends, and the id and the list last as long.
pub const LIST: Script = writing!(
    unlist!(),
    "local time, left = call('TIME'), call('PTTL', KEYS[2])
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local function outlast(key, is_new)
 local own = call('PTTL', key)
 if left == -1 then call('PERSIST', key) elseif is_new or (own >= 0 and own < left) then call('PEXPIRE', key, left + 1) end
end
for i = 3, last, 2 do
 local list = KEYS[i + 1]
 if left == -2 then unlist(KEYS[i], list, ARGV[3]) else
  local is_new = call('EXISTS', list) == 0
  call('ZADD', list, left == -1 and '+inf' or string.format('%.0f', now + left), ARGV[3])
  call('ZREMRANGEBYSCORE', list, '-inf', string.format('(%.0f', now))
  outlast(list, is_new)
  outlast(KEYS[i])
 end
end
return '1'"
);

/// Takes a count. Gives the length of a list, and then up to that many of its lines.
pub const LINES: Script = reading!("return {call('ZCARD', KEYS[2]), unpack(call('ZRANGE', KEYS[2], 0, ARGV[3] - 1))}");

/// Takes lines, and deletes their entries and the lines themselves from each list. The keys are all of those, and the ids.
pub const DELETE_LISTED: Script = writing!(
    unlist!(),
    "local start = log:sub(1, -4) .. 'e:'
for i = 3, #ARGV - 1 do
 local entry, tags = ARGV[i]:match('(%S+)(.*)')
 call('UNLINK', start .. entry)
 changed(start .. entry)
 for tag in tags:gmatch('%S+') do unlist(start .. tag, start .. '@' .. tag, ARGV[i]) end
end
return '1'"
);

/// One step of a scan. Takes a cursor and the server that gave it, since another server has to start over.
/// Gives the next two, and then the names that it has found. It only names them: a script must declare what it touches.
pub const SCAN: Script = reading!(
    r"local about = redis.pcall('INFO', 'server')
local server = type(about) == 'string' and about:match('run_id:(%w+)') or '-'
local pattern = log:sub(1, -4):gsub('%p', '\\%0') .. 'e:*'
local step = call('SCAN', server == ARGV[4] and ARGV[3] or '0', 'MATCH', pattern, 'COUNT', 1000)
local found = {step[1], server}
for i, key in ipairs(step[2]) do found[i + 2] = key:sub(#log) end
return found"
);

/// Deletes entries and the log, which makes every machine drop all its copies.
pub const PURGE: Script = writing!(
    "call('DEL', log)
for i = 2, last do call('UNLINK', KEYS[i]) end
return '1'"
);

--TEST--
prometheus() is well formed, whatever the namespaces are called
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

foreach (['', "a\"b\\c\nd", "\xff", '%FF', '中文'] as $name) {
    (new SimpleCache($name))->set('key', 1);
}
$lines = explode("\n", rtrim(Status::prometheus(), "\n"));
$wellFormed = '/^(# HELP \w+ .+|# TYPE \w+ (gauge|counter)|\w+(\{\w+="([^"\\\\]|\\\\["\\\\n])*"\})? \d+)$/u';
Show::values(preg_grep($wellFormed, $lines, PREG_GREP_INVERT), count($lines) === count(array_unique($lines)));
echo implode("\n", preg_grep('/^zm_cache_(namespace_entries|entries|up|evictions|memory_total|warnings)/', $lines)), "\n";
?>
--EXPECT--
[] true
zm_cache_memory_total_bytes 134217728
zm_cache_entries 5
zm_cache_evictions_total 0
zm_cache_up 1
zm_cache_warnings 0
zm_cache_namespace_entries{namespace=""} 1
zm_cache_namespace_entries{namespace="%25FF"} 1
zm_cache_namespace_entries{namespace="a\"b\\c\nd"} 1
zm_cache_namespace_entries{namespace="中文"} 1
zm_cache_namespace_entries{namespace="%FF"} 1
